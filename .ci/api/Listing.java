import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lists the public API in a jar, one fact a line. Given an earlier listing too, it fails if a fact
 * is gone, or if a type that users may implement demands a new method of them.
 */
final class Listing {
  private static final String DEMANDS = " demands ";

  /** Their Javadoc says so. They cannot be sealed, as their subtypes are in other packages. */
  private static final Set<String> ONLY_NORKIT_EXTENDS =
      Set.of(
          "chip.model.AbstractChip",
          "chip.model.ChipState",
          "chip.model.FlashChip",
          "chip.model.FlashChipBuilder");

  private final SortedSet<String> facts = new TreeSet<>();

  public static void main(String[] args) throws Exception {
    Listing listing = new Listing();
    try (JarFile jar = new JarFile(args[0])) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName().replace('/', '.');
        if (name.matches("dev\\.norkit\\..*\\.class") && !name.contains(".internal.")) {
          String type = name.substring(0, name.length() - ".class".length());
          listing.add(Class.forName(type, false, ClassLoader.getSystemClassLoader()));
        }
      }
    }
    if (args.length == 1) {
      listing.facts.forEach(System.out::println);
      return;
    }
    List<String> breaks = listing.breaksOf(Set.copyOf(Files.readAllLines(Path.of(args[1]))));
    breaks.forEach(System.err::println);
    System.out.println("api: " + breaks.size() + " breaks of the released listing");
    System.exit(breaks.isEmpty() ? 0 : 1);
  }

  private List<String> breaksOf(Set<String> released) {
    List<String> breaks = new ArrayList<>();
    for (String fact : new TreeSet<>(released)) {
      if (!fact.contains(DEMANDS) && !facts.contains(fact)) {
        breaks.add("gone: " + fact);
      }
    }
    for (String fact : facts) {
      String type = fact.substring(0, fact.indexOf(' '));
      if (fact.contains(DEMANDS)
          && released.contains(type + " is open")
          && !released.contains(fact)) {
        breaks.add("new: " + fact);
      }
    }
    return breaks;
  }

  private void add(Class<?> type) {
    for (Class<?> outer = type; outer != null; outer = outer.getEnclosingClass()) {
      if (!isVisible(outer.getModifiers())) {
        return;
      }
    }
    String name = name(type);
    facts.add(name + (type.isInterface() ? " is an interface" : " is a class"));
    boolean open =
        !type.isSealed()
            && !Modifier.isFinal(type.getModifiers())
            && !type.isEnum()
            && !ONLY_NORKIT_EXTENDS.contains(name);
    if (open) {
      facts.add(name + " is open");
    }
    for (Executable constructor : type.getDeclaredConstructors()) {
      if (isUsable(constructor.getModifiers(), open)) {
        facts.add(name + " has new" + parameters(constructor));
      }
    }
    addMembers(name, type, open);
    for (Method method : type.getMethods()) {
      if (open && Modifier.isAbstract(method.getModifiers())) {
        facts.add(name + DEMANDS + method.getName() + parameters(method));
      }
    }
  }

  /** Inherited members count as the type's own, so that one may move to a supertype. */
  private void addMembers(String name, Class<?> from, boolean open) {
    for (Field field : from.getDeclaredFields()) {
      if (isUsable(field.getModifiers(), open)) {
        facts.add(
            name
                + has(field.getModifiers())
                + field.getName()
                + " "
                + name(field.getGenericType()));
      }
    }
    for (Method method : from.getDeclaredMethods()) {
      if (isUsable(method.getModifiers(), open) && !method.isSynthetic() && !isObjects(method)) {
        String signature =
            method.getName() + parameters(method) + " " + name(method.getGenericReturnType());
        facts.add(name + has(method.getModifiers()) + signature + checkedExceptions(method));
      }
    }
    for (Class<?> parent :
        Stream.concat(Stream.ofNullable(from.getSuperclass()), Stream.of(from.getInterfaces()))
            .toList()) {
      boolean isInternal = parent.getName().contains(".internal.");
      if (Modifier.isPublic(parent.getModifiers()) && parent != Object.class && !isInternal) {
        facts.add(name + " extends " + name(parent));
      }
      if (parent.getName().startsWith("dev.norkit.")) {
        addMembers(name, parent, open);
      }
    }
  }

  private static boolean isObjects(Method method) {
    return Set.of("equals(Object)", "hashCode()", "toString()")
        .contains(method.getName() + parameters(method));
  }

  /** A program can reach a protected member only from a subclass. */
  private static boolean isUsable(int modifiers, boolean open) {
    return open ? isVisible(modifiers) : Modifier.isPublic(modifiers);
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String has(int modifiers) {
    return Modifier.isStatic(modifiers) ? " has static " : " has ";
  }

  private static String parameters(Executable method) {
    return Stream.of(method.getGenericParameterTypes())
        .map(Listing::name)
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private static String checkedExceptions(Method method) {
    return Stream.of(method.getExceptionTypes())
        .filter(type -> !RuntimeException.class.isAssignableFrom(type))
        .map(type -> " throws " + name(type))
        .collect(Collectors.joining());
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("dev\\.norkit\\.|java\\.(lang|util)\\.", "");
  }
}
