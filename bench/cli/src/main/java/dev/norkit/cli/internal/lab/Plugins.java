package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.wear.Scenario;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Layouts;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --plugin} option, and the look-ups that must see the layouts that it adds. */
final class Plugins {
  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      description = "Load your own layouts from a jar or a directory of classes.")
  List<Path> jars = new ArrayList<>();

  /** Stays open for as long as the layouts may load classes, which is until the process ends. */
  private @Nullable ClassLoader loader;

  private interface Lookup<T> {
    T find() throws IOException;
  }

  Scenario load(String fileOrName) throws IOException {
    return withPlugins(() -> Scenario.load(fileOrName));
  }

  /** The scenario's own layout of that name, or else any other. */
  Layout layout(Scenario scenario, String name) throws IOException {
    return withPlugins(() -> scenario.ownLayout(name).orElseGet(() -> Layouts.named(name)));
  }

  private <T> T withPlugins(Lookup<T> lookup) throws IOException {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    if (loader == null) {
      URL[] urls = new URL[jars.size()];
      for (int i = 0; i < urls.length; i++) {
        urls[i] = checked(jars.get(i)).toUri().toURL();
      }
      loader = new URLClassLoader(urls, before);
    }
    thread.setContextClassLoader(loader);
    try {
      return lookup.find();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** A class loader passes over what it cannot read, which would show as an unknown layout. */
  private static Path checked(Path jar) throws IOException {
    if (!Files.exists(jar)) {
      throw new NoSuchFileException(jar.toString());
    }
    if (!Files.isDirectory(jar)) {
      try {
        new JarFile(jar.toFile()).close();
      } catch (ZipException e) {
        throw new InputException(jar + ": is not a jar");
      }
    }
    return jar;
  }
}
