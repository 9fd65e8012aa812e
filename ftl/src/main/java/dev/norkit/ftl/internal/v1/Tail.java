package dev.norkit.ftl.internal.v1;

/**
 * How mounting found the end of the log.
 *
 * @param used the newest block
 * @param acceptedEnd the end of the last record in it that counts
 * @param writtenEnd the end of the last word in it that reads as written
 * @param clean whether that word firmly ends a record, so that only the next can be weak
 * @param inDoubt whether another boot might judge the last record otherwise
 * @param accepted whether the last record, verdicts aside, counts
 * @param midBatch whether the log ends in a batch that was never committed
 */
record Tail(
    Survey.Used used,
    int acceptedEnd,
    int writtenEnd,
    boolean clean,
    boolean inDoubt,
    boolean accepted,
    boolean midBatch) {}
