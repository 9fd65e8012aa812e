package dev.norkit.chip.model;

/**
 * The chip has no power. It is an {@link Error} so that it passes through the code under test, as
 * that code would not be running either.
 */
public final class PowerCut extends Error {
  private static final long serialVersionUID = 1L;

  private final transient Damage damage;

  /** For the chip models. */
  public PowerCut(Damage damage) {
    this.damage = damage;
  }

  public Damage damage() {
    return damage;
  }

  @Override
  public String getMessage() {
    return "power was cut: " + damage;
  }
}
