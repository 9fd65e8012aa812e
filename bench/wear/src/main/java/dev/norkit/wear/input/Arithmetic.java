package dev.norkit.wear.input;

import dev.norkit.chip.text.Names;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Evaluates C's integer expressions, as cells and {@code #if} lines hold them. */
final class Arithmetic {
  private static final Pattern NUMBER =
      Pattern.compile("(?i)(?:0x(\\p{XDigit}++)|(0[0-7]*+)|([1-9]\\d*+))u?l{0,2}");

  /** From the loosest to the tightest. */
  private static final List<List<String>> OPERATORS =
      List.of(
          List.of("||"),
          List.of("&&"),
          List.of("|"),
          List.of("^"),
          List.of("&"),
          List.of("==", "!="),
          List.of("<", ">", "<=", ">="),
          List.of("<<", ">>"),
          List.of("+", "-"),
          List.of("*", "/", "%"));

  private final Tokens tokens;
  private int depth;

  Arithmetic(Tokens tokens) {
    this.tokens = tokens;
  }

  long expression() {
    Tokens.checkDepth(++depth, tokens.peek());
    long value = binary(0);
    if (tokens.take("?")) {
      long then = expression();
      tokens.expect(":");
      long otherwise = expression();
      value = value != 0 ? then : otherwise;
    }
    depth--;
    return value;
  }

  /** A number, or an expression in brackets. */
  long primary() {
    if (tokens.take("(")) {
      long value = expression();
      tokens.expect(")");
      return value;
    }
    Token token = tokens.peek();
    Matcher number = NUMBER.matcher(token.text());
    if (tokens.hasNext() && token.isIdentifier()) {
      throw token.error(
          Names.quote(token.text())
              + " is not defined in the files that were read; #define it, or put its value in");
    } else if (!number.matches()) {
      throw tokens.unexpected("a number");
    }
    tokens.next();
    try {
      return number.group(1) != null
          ? Long.parseLong(number.group(1), 16)
          : number.group(2) != null
              ? Long.parseLong(number.group(2), 8)
              : Long.parseLong(number.group(3));
    } catch (NumberFormatException e) {
      throw token.error(Names.quote(token.text()) + " is too large");
    }
  }

  private long binary(int level) {
    if (level == OPERATORS.size()) {
      return unary();
    }
    long value = binary(level + 1);
    while (OPERATORS.get(level).contains(tokens.peek().text())) {
      Token operator = tokens.next();
      try {
        value = apply(operator.text(), value, binary(level + 1));
      } catch (ArithmeticException e) {
        throw operator.error("the expression overflows or divides by zero");
      }
    }
    return value;
  }

  private long unary() {
    if (!List.of("-", "+", "~", "!").contains(tokens.peek().text())) {
      return primary();
    }
    Token sign = tokens.next();
    Tokens.checkDepth(++depth, sign);
    long value = unary();
    depth--;
    return switch (sign.text()) {
      case "-" -> -value;
      case "~" -> ~value;
      case "!" -> truth(value == 0);
      default -> value;
    };
  }

  private static long apply(String operator, long a, long b) {
    return switch (operator) {
      case "||" -> truth(a != 0 || b != 0);
      case "&&" -> truth(a != 0 && b != 0);
      case "|" -> a | b;
      case "^" -> a ^ b;
      case "&" -> a & b;
      case "==" -> truth(a == b);
      case "!=" -> truth(a != b);
      case "<" -> truth(a < b);
      case ">" -> truth(a > b);
      case "<=" -> truth(a <= b);
      case ">=" -> truth(a >= b);
      case "<<" -> Math.multiplyExact(a, powerOfTwo(b));
      case ">>" -> Math.floorDiv(a, powerOfTwo(b));
      case "+" -> Math.addExact(a, b);
      case "-" -> Math.subtractExact(a, b);
      case "*" -> Math.multiplyExact(a, b);
      case "/" -> a / b;
      default -> a % b;
    };
  }

  private static long powerOfTwo(long exponent) {
    if (exponent < 0 || exponent >= Long.SIZE - 1) {
      throw new ArithmeticException();
    }
    return 1L << exponent;
  }

  private static long truth(boolean value) {
    return value ? 1 : 0;
  }
}
