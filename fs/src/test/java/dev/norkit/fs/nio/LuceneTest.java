package dev.norkit.fs.nio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.chip.model.Snapshot;
import dev.norkit.powercut.TinyPart;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.CheckIndex;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.LockObtainFailedException;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.junit.jupiter.api.Test;

/** Lucene is a real client that leans on forcing, atomic moves and locks, and checks its files. */
class LuceneTest {
  private static final int BATCH = 20;
  private static final int CUTS = 30;

  private final Chip chip = Chip.of(TinyPart.of(Geometry.uniform(16, 8192)));

  @Test
  void aCutLeavesASoundIndexAtOneCommitOrTheNext() throws IOException {
    FlashFileSystem.format(chip.flash());
    index(boot());
    chip.powerCycle();
    Snapshot committed = chip.snapshot();
    Directory rehearsal = boot();
    long first = chip.cutPoints();
    index(rehearsal);
    long points = chip.cutPoints() - first;

    List<Integer> found = new ArrayList<>();
    for (int cut = 1; cut <= CUTS; cut++) {
      chip.restore(committed);
      Directory doomed = boot();
      // Squaring crowds the cuts towards the end, where the commit is.
      chip.cutAt(chip.cutPoints() + points - 1 - (points - 1) * cut * cut / (CUTS * CUTS));
      assertThatThrownBy(() -> index(doomed)).isInstanceOf(PowerCut.class);

      Directory recovered = boot();
      int documents = check(recovered);
      found.add(documents);
      index(recovered);
      assertThat(check(boot())).isEqualTo(documents + BATCH);
    }
    assertThat(found).containsOnly(BATCH, 2 * BATCH);
  }

  @Test
  void theWriteLockKeepsASecondWriterOut() throws IOException {
    Directory directory = new NIOFSDirectory(FlashFileSystem.format(chip.flash()).getPath("index"));
    try (IndexWriter writer = new IndexWriter(directory, new IndexWriterConfig())) {
      assertThatThrownBy(() -> index(directory)).isInstanceOf(LockObtainFailedException.class);
      writer.commit();
    }
    index(directory);
    assertThat(check(directory)).isEqualTo(BATCH);
  }

  /** With no lock, since Lucene would remember one across the cut, which a real device cannot. */
  private Directory boot() throws IOException {
    chip.powerCycle();
    return new NIOFSDirectory(
        FlashFileSystem.mount(chip.flash()).getPath("index"), NoLockFactory.INSTANCE);
  }

  /** Adds a batch, merges it with what is there, and commits. */
  private static void index(Directory directory) throws IOException {
    IndexWriterConfig config =
        new IndexWriterConfig().setMergeScheduler(new SerialMergeScheduler());
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      for (int i = 0; i < BATCH; i++) {
        writer.addDocument(List.of(new TextField("text", "reading number" + i, Field.Store.YES)));
      }
      writer.forceMerge(1);
      writer.commit();
    }
  }

  /** Has Lucene check every file, and returns how many documents a search finds. */
  private static int check(Directory directory) throws IOException {
    try (CheckIndex checker = new CheckIndex(directory)) {
      checker.setThreadCount(1);
      assertThat(checker.checkIndex().clean).isTrue();
    }
    try (DirectoryReader reader = DirectoryReader.open(directory)) {
      return new IndexSearcher(reader).count(new TermQuery(new Term("text", "reading")));
    }
  }
}
