package dev.norkit.cli.internal.common;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;

/** The process's output. Like other tools, norkit stops without a word when its reader has left. */
public final class StandardOutput extends FileOutputStream {
  /** What a shell reports for a command that SIGPIPE ended. */
  private static final int BROKEN_PIPE = 141;

  public StandardOutput() {
    super(FileDescriptor.out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      super.write(bytes, offset, length);
    } catch (IOException e) {
      if ("Broken pipe".equals(e.getMessage())) {
        System.exit(BROKEN_PIPE);
      }
      throw e;
    }
  }
}
