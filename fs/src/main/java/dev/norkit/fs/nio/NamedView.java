package dev.norkit.fs.nio;

import dev.norkit.chip.text.Names;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A view whose attributes can be reached by text, such as {@code basic:size,isDirectory}. */
interface NamedView {
  Map<String, Object> readAll() throws IOException;

  void set(String name, Object value) throws IOException;

  static Map<String, Object> read(FlashPath path, String attributes) throws IOException {
    Map<String, Object> all = of(path, attributes).readAll();
    List<String> wanted = List.of(afterView(attributes).split(",", -1));
    for (String name : wanted) {
      if (!name.equals("*") && !all.containsKey(name)) {
        throw new IllegalArgumentException(Names.unknown("attribute", name, all.keySet()));
      }
    }
    all.keySet().removeIf(name -> !wanted.contains("*") && !wanted.contains(name));
    return all;
  }

  static void write(FlashPath path, String attribute, Object value) throws IOException {
    of(path, attribute).set(afterView(attribute), Objects.requireNonNull(value));
  }

  private static NamedView of(FlashPath path, String text) {
    String view = text.contains(":") ? text.substring(0, text.indexOf(':')) : BasicView.NAME;
    return switch (view) {
      case BasicView.NAME -> new BasicView(path);
      case UserView.NAME -> new UserView(path);
      default ->
          throw new UnsupportedOperationException(
              Names.unknown("view", view, List.of(BasicView.NAME, UserView.NAME)));
    };
  }

  private static String afterView(String text) {
    return text.substring(text.indexOf(':') + 1);
  }
}
