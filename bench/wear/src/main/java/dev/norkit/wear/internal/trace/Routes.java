package dev.norkit.wear.internal.trace;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import java.util.List;

/**
 * Says to which partition each row of a trace goes.
 *
 * @param byDefault the place of the partition for rows that name none, or -1 if they must
 */
public record Routes(List<PartitionSpec> partitions, int byDefault) {
  /** The place of the partition that a row names, which must take its kind of action. */
  int route(String named, Change.Kind kind) {
    int place = named.isEmpty() ? byDefault : find(named);
    if (place < 0) {
      throw new InputException(
          "the row has no partition; give the trace a column, or the activity a key, of that name");
    }
    PartitionSpec partition = partitions.get(place);
    if (kind.isRaw() && !partition.isRaw()) {
      throw new InputException(
          "erase, program and read rows need layout = \"raw\", not " + partition.describe());
    } else if (!kind.isRaw() && partition.isRaw()) {
      throw new InputException(partition.describe() + " takes only erase, program and read rows");
    }
    return place;
  }

  private int find(String named) {
    List<String> all = partitions.stream().map(PartitionSpec::name).toList();
    List<String> usable =
        partitions.stream().filter(PartitionSpec::holdsData).map(PartitionSpec::name).toList();
    return all.indexOf(
        Names.match(named, usable)
            .orElseThrow(() -> new InputException(Names.unknown("data partition", named, usable))));
  }
}
