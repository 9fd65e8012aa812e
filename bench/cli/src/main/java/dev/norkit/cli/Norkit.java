package dev.norkit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.cli.internal.chip.BusCommand;
import dev.norkit.cli.internal.chip.PartitionsCommand;
import dev.norkit.cli.internal.chip.PartsCommand;
import dev.norkit.cli.internal.chip.SerprogCommand;
import dev.norkit.cli.internal.common.Converters;
import dev.norkit.cli.internal.common.Errors;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Progress;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.StandardOutput;
import dev.norkit.cli.internal.image.CatCommand;
import dev.norkit.cli.internal.image.ConvertCommand;
import dev.norkit.cli.internal.image.ExtractCommand;
import dev.norkit.cli.internal.image.FsckCommand;
import dev.norkit.cli.internal.image.LsCommand;
import dev.norkit.cli.internal.image.MkfsCommand;
import dev.norkit.cli.internal.image.PutCommand;
import dev.norkit.cli.internal.image.ResizeCommand;
import dev.norkit.cli.internal.image.RmCommand;
import dev.norkit.cli.internal.image.UpgradeCommand;
import dev.norkit.cli.internal.image.WipeCommand;
import dev.norkit.cli.internal.lab.HeaderCommand;
import dev.norkit.cli.internal.lab.InitCommand;
import dev.norkit.cli.internal.lab.PowercutCommand;
import dev.norkit.cli.internal.lab.SizeCommand;
import dev.norkit.cli.internal.lab.WearCommand;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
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
public final class Norkit extends Root implements Callable<Integer> {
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
    super(in, out, err, showProgress);
  }

  /** The subcommands, in the order that help lists them. */
  static Map<String, Class<?>> commands() {
    Map<String, Class<?>> commands = new LinkedHashMap<>();
    commands.put("parts", PartsCommand.class);
    commands.put("partitions", PartitionsCommand.class);

    commands.put("init", InitCommand.class);
    commands.put("wear", WearCommand.class);
    commands.put("size", SizeCommand.class);

    commands.put("powercut", PowercutCommand.class);
    commands.put("header", HeaderCommand.class);

    commands.put("mkfs", MkfsCommand.class);
    commands.put("ls", LsCommand.class);
    commands.put("cat", CatCommand.class);
    commands.put("put", PutCommand.class);
    commands.put("rm", RmCommand.class);
    commands.put("extract", ExtractCommand.class);
    commands.put("fsck", FsckCommand.class);
    commands.put("upgrade", UpgradeCommand.class);
    commands.put("resize", ResizeCommand.class);
    commands.put("wipe", WipeCommand.class);
    commands.put("convert", ConvertCommand.class);

    commands.put("bus", BusCommand.class);
    commands.put("serprog", SerprogCommand.class);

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
      out().flush();
      return Errors.report(e, err());
    }
    if (out().checkError()) {
      err().println("norkit: could not write all of the output");
      return Exit.BAD_INPUT;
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
        .setOut(new PrintWriter(out(), true, UTF_8))
        .setErr(new PrintWriter(err(), true, UTF_8));
  }

  @Override
  public Integer call() {
    if (version) {
      String number = Norkit.class.getPackage().getImplementationVersion();
      out().println("norkit " + (number == null ? "(not packaged)" : number));
      return Exit.OK;
    }
    spec.commandLine().usage(spec.commandLine().getErr());
    return Exit.BAD_INPUT;
  }
}
