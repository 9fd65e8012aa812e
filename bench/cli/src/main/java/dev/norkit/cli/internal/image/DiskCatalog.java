package dev.norkit.cli.internal.image;

import static dev.norkit.ftl.SectorDevice.SECTOR_BYTES;

import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.Volume;
import java.util.List;

/** A sector device as one read-only file, for tools that know the filesystem on it. */
record DiskCatalog(SectorDevice disk) implements ReadOnlyCatalog {
  @Override
  public Volume volume() {
    return disk.volume();
  }

  @Override
  public List<Item> all() {
    return List.of(Item.plain("disk.img", (long) disk.sectorCount() * SECTOR_BYTES));
  }

  @Override
  public void read(Item file, long position, byte[] buffer, int length) {
    int skip = (int) (position % SECTOR_BYTES);
    int count = (skip + length + SECTOR_BYTES - 1) / SECTOR_BYTES;
    byte[] sectors = new byte[count * SECTOR_BYTES];
    disk.read((int) (position / SECTOR_BYTES), count, sectors, 0);
    System.arraycopy(sectors, skip, buffer, 0, length);
  }
}
