package dev.norkit.wear.layout;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.wear.internal.layout.FsLayout;
import dev.norkit.wear.internal.layout.InPlaceLayout;
import dev.norkit.wear.internal.layout.StoreLayout;
import dev.norkit.wear.internal.layout.TwoCopyLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Finds the built-in layouts, and others as services of the thread's context class loader. */
public final class Layouts {
  private static final List<Layout> BUILT_IN =
      List.of(
          new FsLayout(VolumeOptions.DEFAULT),
          new StoreLayout(VolumeOptions.DEFAULT),
          new InPlaceLayout(),
          new TwoCopyLayout());

  private Layouts() {}

  /**
   * The layout of that name, in any letter case.
   *
   * @throws InputException listing the names, if there is none
   */
  public static Layout named(String name) {
    return named(name, List.of());
  }

  /** The same, among a scenario's own layouts too. */
  public static Layout named(String name, List<Layout> own) {
    List<Layout> all = all();
    all.addAll(own);
    List<Layout> found =
        all.stream().filter(l -> Names.match(name, List.of(l.name())).isPresent()).toList();
    if (found.isEmpty()) {
      throw new InputException(
          "unknown layout %s; the layouts are %s, and --plugin JAR adds your own"
              .formatted(
                  Names.quote(name), String.join(", ", all.stream().map(Layout::name).toList())));
    }
    if (found.size() > 1) {
      throw new InputException(
          "%s and %s are both named \"%s\"; rename the plug-in"
              .formatted(
                  found.get(0).getClass().getName(), found.get(1).getClass().getName(), name));
    }
    return found.get(0);
  }

  /** The names of all layouts, those of plug-ins included. */
  public static List<String> names() {
    return all().stream().map(Layout::name).toList();
  }

  private static List<Layout> all() {
    List<Layout> all = new ArrayList<>(BUILT_IN);
    try {
      ServiceLoader.load(Layout.class).forEach(all::add);
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException("a layout plug-in cannot be loaded: " + e.getMessage());
    }
    return all;
  }
}
