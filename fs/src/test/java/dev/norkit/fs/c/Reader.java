package dev.norkit.fs.c;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;

/** The C reader, in a process of its own under the address and undefined-behaviour sanitizers. */
final class Reader implements AutoCloseable {
  static final int IO = -5;
  static final int NO_VOLUME = -19;
  static final int INVALID = -22;
  static final int DAMAGED = -84;
  static final int UNSUPPORTED = -95;

  /**
   * @param answers by path, in the words of {@link Contents}, or an error's number
   * @param openBytes by path, the flash that it took to open it
   */
  record Reply(
      int mounted, int mountBytes, Map<String, String> answers, Map<String, Integer> openBytes) {}

  /** Read number {@code read}, from 1, flips this bit of what it returns, or from 256 on fails. */
  record Glitch(int read, int bit) {
    static final Glitch NONE = new Glitch(0, 0);
  }

  private final Process process;
  private final DataOutputStream questions;
  private final BufferedReader replies;

  private Reader(Process process) {
    this.process = process;
    this.questions = new DataOutputStream(process.getOutputStream());
    this.replies = process.inputReader(UTF_8);
  }

  static Reader start(Path scratch) throws IOException, InterruptedException {
    String program = scratch.resolve("questions").toString();
    Tools.compile(
        "gcc",
        "-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -o",
        program,
        "src/test/c/questions.c",
        "src/main/c/norkit_reader.c");
    return new Reader(new ProcessBuilder(program).start());
  }

  Reply ask(Dump dump, Collection<String> paths) {
    return ask(dump, paths, Glitch.NONE);
  }

  Reply ask(Dump dump, Collection<String> paths, Glitch glitch) {
    try {
      questions.writeInt(dump.bytes.length);
      questions.write(dump.bytes);
      questions.write(dump.faults);
      questions.writeInt(glitch.read());
      questions.writeInt(glitch.bit());
      questions.writeInt(dump.blockDivisor());
      questions.writeInt(paths.size());
      for (String path : paths) {
        questions.writeInt(path.getBytes(UTF_8).length);
        questions.write(path.getBytes(UTF_8));
      }
      questions.flush();
      return receive(paths);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Reply receive(Collection<String> paths) throws IOException {
    String[] mount = words();
    var reply =
        new Reply(
            Integer.parseInt(mount[1]),
            Integer.parseInt(mount[0]),
            new TreeMap<>(),
            new TreeMap<>());
    for (String path : paths) {
      String[] words = words();
      if (words[1].equals("directory")) {
        Arrays.sort(words, 2, words.length);
      }
      reply.answers().put(path, String.join(" ", Arrays.copyOfRange(words, 1, words.length)));
      reply.openBytes().put(path, Integer.parseInt(words[0]));
    }
    return reply;
  }

  private String[] words() throws IOException {
    String line = replies.readLine();
    if (line == null) {
      String report = new String(process.getErrorStream().readAllBytes(), UTF_8);
      throw new AssertionError("the reader crashed, or hung and was stopped\n" + report);
    }
    return line.split(" ");
  }

  @Override
  public void close() throws IOException {
    questions.close();
  }
}
