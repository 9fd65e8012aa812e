package dev.norkit.chip.model;

/** What a write cycle did, or why it did nothing, as the trace words it. */
enum Effect {
  UNLOCK_1("first unlock cycle"),
  UNLOCK_2("second unlock cycle"),
  RESET("read/reset"),
  AUTOSELECT("autoselect"),
  CFI("CFI query"),
  SECURITY_AREA("enter the security area"),
  BYPASS("enter unlock bypass"),
  BYPASS_RESET_SETUP("unlock bypass reset, first cycle"),
  BYPASS_RESET("leave unlock bypass"),
  PROGRAM_SETUP("program set-up"),
  PROGRAM("program"),
  PROGRAM_OVER_ZERO("program, but a bit would have to go from 0 to 1"),
  ERASE_SETUP("erase set-up"),
  ERASE_BLOCK("block erase"),
  ERASE_CHIP("chip erase"),
  ERASE_CANCELLED("not a block erase cycle, so the erase is cancelled before it starts"),
  ERASE_ABORTED("read/reset, which on this part aborts the erase and leaves the block invalid"),
  SUSPEND("erase suspend"),
  SUSPEND_STARVED("erase suspend, within 500 us of the resume, so the erase made no progress"),
  RESUME("erase resume"),
  PROGRAM_PROTECTED("ignored: the block is protected"),
  PROGRAM_SUSPENDED_BLOCK("ignored: the block's erase is suspended"),
  ERASE_PROTECTED("ignored: the block is protected, so it is left out of the erase"),
  SUSPEND_CHIP_ERASE("ignored: a chip erase cannot be suspended"),
  BUSY_PROGRAMMING("ignored: a program is running"),
  BUSY_ERASING("ignored: an erase is running"),
  NEEDS_RESET("ignored: the last operation failed, and only F0 clears that"),
  IN_AUTOSELECT("ignored: only F0 leaves this mode"),
  IN_BYPASS("ignored: unlock bypass takes only A0, or 90 and then 00"),
  IN_SUSPEND("ignored: this part does not take the command while an erase is suspended"),
  NO_ERASE("ignored: there is no erase to suspend or resume"),
  WRONG_ADDRESS("ignored: wrong address for this cycle, so the sequence starts over"),
  WRONG_DATA("ignored: this part has no such command here, so the sequence starts over"),
  RECOVERING("ignored: the chip has not yet recovered from a reset"),
  HELD("ignored: the chip is in reset or its supply is too low");

  final String words;

  Effect(String words) {
    this.words = words;
  }
}
