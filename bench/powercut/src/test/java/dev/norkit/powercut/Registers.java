package dev.norkit.powercut;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.powercut.flawed.Register;
import java.util.List;
import java.util.stream.IntStream;

/** Kits and workloads for layouts that keep one number. */
final class Registers {
  private Registers() {}

  static Chip chip(int blocks, int blockBytes, FaultLevel faults) {
    return Chip.builder(TinyPart.of(Geometry.uniform(blocks, blockBytes))).faults(faults).build();
  }

  static PowerCuts<Register, Integer> kit(FaultLevel faults, Query<Flash, Register> mount) {
    return PowerCuts.on(chip(2, 512, faults), mount, Register::read);
  }

  static Operation<Register, Integer> write(int value) {
    return Operation.of("write " + value, register -> register.write(value), before -> value);
  }

  /** Writes 1, 2 and so on. */
  static List<Operation<Register, Integer>> writes(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Registers::write).toList();
  }

  static String story(Report report) {
    return report.firstFailure().orElseThrow().story();
  }
}
