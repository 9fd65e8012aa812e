package dev.norkit.fs.internal;

import dev.norkit.ftl.Batch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entries that a volume has committed, and the numbers that are in use. */
public interface Names {
  Entry root();

  @Nullable Entry find(int parent, String name);

  List<Entry> list(int parent);

  boolean isEmpty(int parent);

  /** An entry with new numbers, which are set aside until it is committed or they are freed. */
  Entry create(int parent, String name, boolean directory);

  /** A number for content that no entry names yet, which is set aside likewise. */
  int newContent();

  /** Lets a number be used again, once nothing on flash or in memory has it. */
  void free(int id);

  /** Adds the change from one entry to another. Null is no entry. Content is the caller's. */
  void change(Batch batch, @Nullable Entry from, @Nullable Entry to);

  /** Says that a {@link #change} has been committed. Numbers that it left stay set aside. */
  void changed(@Nullable Entry from, @Nullable Entry to);

  /** Says whether content is to be deleted by the next mount, if no one does it sooner. */
  void setTemporary(Batch batch, int content, boolean temporary);

  /** What a user would call an object. */
  String ownerOf(int id);
}
