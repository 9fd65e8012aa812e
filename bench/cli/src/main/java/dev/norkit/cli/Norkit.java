package dev.norkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.image.LockedFile;
import dev.norkit.chip.text.Names;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The root command. Subcommands reach the standard streams through it, as their parent. */
@Command(
    name = "norkit",
    description = "A workbench for NOR flash storage.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nExit status: 0 fine, 1 a finding, 2 bad usage or input.")
public final class Norkit implements Callable<Integer> {
  static final int OK = 0;
  static final int FINDING = 1;
  static final int BAD_INPUT = 2;
  static final int INTERNAL_ERROR = 3;

  private final InputStream in;
  private final PrintStream out;
  private final PrintStream err;
  private final boolean showProgress;

  @Spec CommandSpec spec;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      description = "Show the version.")
  boolean version;

  Norkit(InputStream in, PrintStream out, PrintStream err, boolean showProgress) {
    this.in = in;
    this.out = out;
    this.err = err;
    this.showProgress = showProgress;
  }

  /** The subcommands, in the order that help lists them. */
  static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("parts", PartsCommand.class);

    commands.put("wear", WearCommand.class);

    commands.put("powercut", PowercutCommand.class);

    commands.put("mkfs", MkfsCommand.class);
    commands.put("ls", LsCommand.class);
    commands.put("cat", CatCommand.class);
    commands.put("put", PutCommand.class);
    commands.put("rm", RmCommand.class);
    commands.put("extract", ExtractCommand.class);
    commands.put("fsck", FsckCommand.class);
    commands.put("convert", ConvertCommand.class);

    commands.put("bus", BusCommand.class);

    return commands;
  }

  public static void main(String[] args) {
    PrintStream out = new PrintStream(new BufferedOutputStream(new StandardOutput()), false, UTF_8);
    PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(new Norkit(System.in, out, err, Progress.errorIsTerminal()).run(args));
  }

  /** Runs a command line and returns its exit status. */
  int run(String... args) {
    int status;
    try {
      CommandLine commandLine = commandLine(args);
      status = new CommandLine.RunLast().execute(commandLine.parseArgs(args));
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      out.flush();
      return Errors.report(e, err);
    }
    if (out.checkError()) {
      err.println("norkit: could not write all of the output");
      return BAD_INPUT;
    }
    return status;
  }

  private CommandLine commandLine(String... args) {
    CommandLine commandLine = new CommandLine(this);
    // Inspecting a command's annotations is most of start-up, so skip those that will not run.
    Map<String, Class<?>> commands = commands();
    if (args.length > 0 && commands.containsKey(args[0])) {
      commands.keySet().removeIf(name -> !name.equals(args[0]));
    }
    commands.forEach(commandLine::addSubcommand);
    Converters.register(commandLine);
    return commandLine
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(out, true, UTF_8))
        .setErr(new PrintWriter(err, true, UTF_8));
  }

  @Override
  public Integer call() {
    if (version) {
      String number = Norkit.class.getPackage().getImplementationVersion();
      out.println("norkit " + (number == null ? "(not packaged)" : number));
      return OK;
    }
    spec.commandLine().usage(spec.commandLine().getErr());
    return BAD_INPUT;
  }

  InputStream in() {
    return in;
  }

  /** Standard output, for results. It is buffered, and flushed when the command ends. */
  PrintStream out() {
    return out;
  }

  /** Prints a line of the result, with nothing in it that a terminal would obey. */
  void println(String line) {
    out.println(Names.printable(line));
  }

  /** Takes the sole right to replace a file, and says so if that means waiting. */
  LockedFile lock(Path file) throws IOException {
    Optional<LockedFile> free = LockedFile.tryLock(file);
    if (free.isPresent()) {
      return free.get();
    }
    note("waiting for another program to finish with " + file);
    return LockedFile.lock(file);
  }

  /** Says something on standard error that is not the result: a warning or a hint. */
  void note(String message) {
    out.flush();
    Errors.print(message, err);
  }

  /** A bar on standard error, if that is a terminal. */
  Progress progress(String task, long total) {
    return showProgress ? Progress.shown(task, total, err) : Progress.hidden();
  }
}
