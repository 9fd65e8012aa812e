package dev.norkit.chip.spi;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs a test with the name of each built-in SPI part. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest
@ValueSource(
    strings = {"W25Q32JV", "W25Q128JV", "W25Q256JV", "MX25R6435F", "MX25R6435F-HP", "GD25Q32C"})
@interface EachSpiPart {}
