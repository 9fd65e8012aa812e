package dev.norkit.wear;

import dev.norkit.chip.Flash;
import dev.norkit.wear.layout.FullException;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** The simplest plug-in: each change erases the first block and writes every file to it again. */
public class FirstBlock implements Layout {
  @Override
  public String name() {
    return "first-block";
  }

  @Override
  public Storage mount(Flash flash, Map<String, Integer> files) {
    return new Mounted(flash, files);
  }

  static class Mounted implements Storage {
    private final Flash flash;
    private final Iterable<String> paths;
    private final Map<String, byte[]> contents = new HashMap<>();

    Mounted(Flash flash, Map<String, Integer> files) {
      this.flash = flash;
      this.paths = files.keySet();
      int address = 0;
      for (String path : paths) {
        int length = ByteBuffer.wrap(flash.read(address, Integer.BYTES)).getInt();
        address += Integer.BYTES;
        if (length >= 0) {
          contents.put(path, flash.read(address, length));
          address += length;
        }
      }
    }

    @Override
    public byte[] read(String path) {
      return contents.containsKey(path) ? contents.get(path).clone() : null;
    }

    @Override
    public void write(String path, byte[] data) {
      contents.put(path, data.clone());
      save();
    }

    @Override
    public void delete(String path) {
      contents.remove(path);
      save();
    }

    private void save() {
      int size = 0;
      for (String path : paths) {
        size += Integer.BYTES + contents.getOrDefault(path, new byte[0]).length;
      }
      if (size > flash.geometry().blockSize(0)) {
        throw new FullException(size + " bytes are more than a block");
      }
      ByteBuffer block = ByteBuffer.allocate(size);
      for (String path : paths) {
        byte[] data = contents.get(path);
        block.putInt(data == null ? -1 : data.length).put(data == null ? new byte[0] : data);
      }
      flash.erase(0);
      flash.program(0, block.array());
    }
  }
}
