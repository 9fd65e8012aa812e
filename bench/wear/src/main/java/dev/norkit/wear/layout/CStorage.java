package dev.norkit.wear.layout;

import dev.norkit.chip.Flash;
import dev.norkit.firmware.Boot;
import dev.norkit.firmware.Firmware;
import dev.norkit.firmware.FirmwareException;
import dev.norkit.firmware.Ram;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One boot of a {@link CLayout}. What the code leaves out is done by rewriting whole files. */
final class CStorage implements Storage {
  private final Firmware firmware;
  private final Boot boot;
  private final Map<String, Integer> files;

  CStorage(Firmware firmware, Flash flash, Map<String, Integer> files) {
    this.firmware = firmware;
    this.boot = firmware.boot(flash);
    this.files = files;
  }

  void format() {
    change(boot::format);
  }

  CStorage mount() {
    boot.mount();
    return this;
  }

  @Override
  public byte @Nullable [] read(String path) {
    return boot.get(path, files.getOrDefault(path, 0));
  }

  @Override
  public void write(String path, byte[] data) {
    change(() -> boot.put(path, data));
  }

  @Override
  public void delete(String path) {
    change(() -> boot.delete(path));
  }

  @Override
  public void append(String path, byte[] data) {
    if (firmware.provides("nk_append")) {
      change(() -> boot.append(path, data));
    } else {
      Storage.super.append(path, data);
    }
  }

  @Override
  public void overwrite(String path, int offset, byte[] data) {
    if (firmware.provides("nk_overwrite")) {
      change(() -> boot.overwrite(path, offset, data));
    } else {
      Storage.super.overwrite(path, offset, data);
    }
  }

  @Override
  public void replace(String path, byte[] data) {
    if (firmware.provides("nk_replace")) {
      change(() -> boot.replace(path, data));
    } else {
      write(path, data);
    }
  }

  @Override
  public void maintain(long budgetNanos) {
    if (firmware.provides("nk_idle")) {
      boot.idle(budgetNanos);
    }
  }

  @Override
  public long ramBytes() {
    return boot.ram().totalBytes();
  }

  @Override
  public Optional<Ram> measuredRam() {
    return Optional.of(boot.ram());
  }

  private static void change(Runnable call) {
    try {
      call.run();
    } catch (FirmwareException e) {
      throw e.isFull() ? new FullException("the code returned NK_FULL") : e;
    }
  }
}
