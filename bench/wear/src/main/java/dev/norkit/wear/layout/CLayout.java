package dev.norkit.wear.layout;

import dev.norkit.chip.Flash;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.firmware.Firmware;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A layout whose code is C, as a scenario's {@code [[layout]]} describes one. Immutable. */
public final class CLayout implements Layout {
  /** Builds the code once, for a layout and all its variants. */
  private static final class Code {
    private final Supplier<Firmware> builder;
    private @Nullable Firmware built;

    Code(Supplier<Firmware> builder) {
      this.builder = builder;
    }

    synchronized Firmware get() {
      if (built == null) {
        built = builder.get().requiring("a layout", "nk_get", "nk_put", "nk_delete");
      }
      return built;
    }
  }

  private final String name;
  private final Code code;
  private final Map<String, Integer> params;
  private final Promise promise;
  private volatile @Nullable Firmware firmware;

  /**
   * Makes one.
   *
   * @param code asked once, and only if the layout is used, so that a scenario's other layouts run
   *     without a compiler
   * @param params the values for {@code nk_param}
   */
  public CLayout(
      String name, Supplier<Firmware> code, Map<String, Integer> params, Promise promise) {
    this(name, new Code(code), params, promise);
  }

  private CLayout(String name, Code code, Map<String, Integer> params, Promise promise) {
    this.name = name;
    this.code = code;
    this.params = Collections.unmodifiableMap(new LinkedHashMap<>(params));
    this.promise = promise;
  }

  public Map<String, Integer> params() {
    return params;
  }

  /**
   * The same layout with another value for one of its parameters.
   *
   * @throws InputException if it has none of that name
   */
  public CLayout withParam(String param, int value) {
    String known =
        Names.match(param, params.keySet())
            .orElseThrow(
                () ->
                    new InputException(
                        Names.unknown("parameter of " + name, param, params.keySet())));
    Map<String, Integer> changed = new LinkedHashMap<>(params);
    changed.put(known, value);
    return new CLayout(name, code, changed, promise);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Promise promise() {
    return promise;
  }

  /**
   * This is asked when a partition is given the layout, which is the time to build its code.
   *
   * @throws InputException if the code does not compile, or is no layout
   */
  @Override
  public int minBlocks() {
    firmware();
    return 1;
  }

  @Override
  public void format(Flash flash, Map<String, Integer> files) {
    if (firmware().provides("nk_format")) {
      new CStorage(firmware(), flash, files).format();
    }
  }

  @Override
  public Storage mount(Flash flash, Map<String, Integer> files) {
    return new CStorage(firmware(), flash, files).mount();
  }

  private Firmware firmware() {
    Firmware ready = firmware;
    if (ready == null) {
      ready = code.get();
      for (Map.Entry<String, Integer> param : params.entrySet()) {
        ready = ready.withParam(param.getKey(), param.getValue());
      }
      firmware = ready;
    }
    return ready;
  }
}
