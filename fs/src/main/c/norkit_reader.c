/*
 * The terms here are those of docs/format.md. Each section uses only those above it:
 *
 *   bytes, segments, records, the index, mounting, objects and names, the calls.
 *
 * Bytes are decoded in the same pass that computes their CRC, and nothing decoded is believed until
 * that CRC has held. So flash that reads differently from one time to the next cannot slip through.
 */
#include "norkit_reader.h"

#define NOWHERE UINT32_MAX
#define BIT(n) ((uint64_t)1 << (n))

static uint32_t clamp(uint32_t x, uint32_t least, uint32_t most) {
  return x < least ? least : x > most ? most : x;
}

static uint64_t min(uint64_t a, uint64_t b) { return a < b ? a : b; }

static uint64_t max(uint64_t a, uint64_t b) { return a > b ? a : b; }

/* ---- Bytes ---- */

/* Fills part of the chunk. What cannot be read holds zeros. Returns false for an ECC fault. */
static bool fetch(nkr_volume *v, uint32_t offset, uint32_t length) {
  int result = NKR_IO;
  if (!v->io_failed) {
    result = v->flash.read(v->flash.context, v->chunk_address + offset, v->chunk + offset, length);
  }
  for (uint32_t i = 0; result < 0 && i < length; i++) v->chunk[offset + i] = 0;
  v->io_failed = result < 0 && result != NKR_ECC;
  return result != NKR_ECC;
}

static uint8_t byte_at(nkr_volume *v, uint32_t address) {
  if (address >= v->flash.size) return 0xFF;
  uint32_t offset = address % sizeof v->chunk;
  if (v->chunk_address != address - offset) {
    v->chunk_address = address - offset;
    uint32_t length = clamp(v->flash.size - v->chunk_address, 0, sizeof v->chunk);
    if (!fetch(v, 0, length) && v->unit < length) {
      /* A torn unit must not hide its neighbours. */
      for (uint32_t i = 0; i + v->unit <= length; i += v->unit) fetch(v, i, v->unit);
    }
  }
  return v->chunk[offset];
}

/* A number that no CRC covers, or whose CRC has been checked before. */
static uint64_t number_at(nkr_volume *v, uint32_t address, uint32_t bytes) {
  uint64_t number = 0;
  while (bytes-- > 0) number = number << 8 | byte_at(v, address + bytes);
  return number;
}

static uint32_t crc32_add(uint32_t crc, uint8_t byte) {
  static const uint32_t nibbles[16] = {
      0x00000000, 0x105EC76F, 0x20BD8EDE, 0x30E349B1,
      0x417B1DBC, 0x5125DAD3, 0x61C69362, 0x7198540D,
      0x82F63B78, 0x92A8FC17, 0xA24BB5A6, 0xB21572C9,
      0xC38D26C4, 0xD3D3E1AB, 0xE330A81A, 0xF36E6F75};
  crc ^= byte;
  crc = crc >> 4 ^ nibbles[crc & 15];
  return crc >> 4 ^ nibbles[crc & 15];
}

static uint16_t crc16_add(uint32_t crc, uint8_t byte) {
  uint32_t x = crc >> 8 ^ byte;
  x ^= x >> 4;
  return (uint16_t)(crc << 8 ^ x << 12 ^ x << 5 ^ x);
}

static uint32_t salt(const nkr_volume *v, uint64_t x) {
  return (uint32_t)(x * UINT64_C(0x9E3779B97F4A7C15) >> 32) ^ v->id;
}

/* Starts the stream. To read past its end gives zeros, and fails the check. */
static void stream(nkr_volume *v, uint32_t address, uint32_t length) {
  v->at = address;
  v->end = address + length;
  v->crc32 = UINT32_MAX;
  v->crc16 = UINT16_MAX;
  v->overrun = false;
}

static uint8_t next_byte(nkr_volume *v) {
  if (v->at >= v->end) {
    v->overrun = true;
    return 0;
  }
  uint8_t byte = byte_at(v, v->at++);
  v->crc32 = crc32_add(v->crc32, byte);
  v->crc16 = crc16_add(v->crc16, byte);
  return byte;
}

static uint32_t next_number(nkr_volume *v, unsigned bytes) {
  uint32_t number = 0;
  for (unsigned i = 0; i < bytes; i++) number |= (uint32_t)next_byte(v) << 8 * i;
  return number;
}

static uint64_t next_varint(nkr_volume *v) {
  uint64_t number = 0;
  for (unsigned shift = 0; shift < 64; shift += 7) {
    uint8_t byte = next_byte(v);
    number |= (uint64_t)(byte & 0x7F) << shift;
    if (byte < 0x80) return number;
  }
  v->overrun = true;
  return 0;
}

static void skip_varints(nkr_volume *v, unsigned count) {
  while (count-- > 0) next_varint(v);
}

static void skip_bytes(nkr_volume *v, uint64_t count) {
  while (count-- > 0 && !v->overrun) next_byte(v);
}

/* Reads the rest of the stream, and checks the CRC-32 that follows it. */
static bool crc_holds(nkr_volume *v, uint32_t salted) {
  while (v->at < v->end) next_byte(v);
  return !v->overrun && number_at(v, v->end, 4) == (~v->crc32 ^ salted);
}

/* ---- Segments ---- */

#define MAGIC UINT32_C(0x4B524F4E) /* "NORK" */
#define MAX_SEGMENT_SIZE (UINT32_C(1) << 26)
enum { VERSION = 2, MAX_SEGMENTS = 64, MAX_MAP_RUNS = 256, MAX_UNIT_BITS = 11 };
enum { STORE = 1, FILESYSTEM = 2 };
enum { LABEL_FIXED_BYTES = 22, MAP_RUN_BYTES = 6, GENERATION_BITS = 40 };

/* The fields of a header after its label, in their order. */
enum { SPOILED, TAKEN, COMPLETE, STAMP, READY, OPENED, EPOCH };
enum { SUPERSEDED = EPOCH + 1, CONDEMNED, CONFIRMED, CANCELLED, SLOTS };

typedef struct {
  uint32_t id, address, segment_size, size;
  uint16_t map_runs;
  uint8_t version, kind, features, unit_bits;
} label;

typedef struct {
  uint32_t address, log_start, entries;
  uint32_t round; /* 0 without a sound epoch */
  uint64_t generation;
  uint8_t logical;
} segment;

static uint32_t align(const nkr_volume *v, uint32_t bytes) {
  return (bytes + v->unit - 1) & ~((uint32_t)v->unit - 1);
}

/* P: the largest power of two within a segment. */
static uint32_t segment_power(const nkr_volume *v) {
  uint32_t power = UINT32_C(1) << v->offset_bits;
  return power == v->segment_size ? power : power / 2;
}

static uint32_t slot_count(const nkr_volume *v) {
  uint32_t power = segment_power(v);
  uint32_t least = clamp(power / 64 / v->unit, 2, 32);
  return (uint32_t)min(max(power / 4096, least), 4096u / v->unit);
}

static uint32_t latch_tries(const nkr_volume *v) { return v->unit == 2 ? 4 : 2; }

static uint32_t entry_bytes(const nkr_volume *v) { return v->segment_size <= 0x20000 ? 8 : 16; }

/* Where a field of the header starts. */
static uint32_t offset_of(const nkr_volume *v, unsigned field) {
  uint32_t offset = align(v, LABEL_FIXED_BYTES + MAP_RUN_BYTES * (uint32_t)v->map_runs + 4);
  for (unsigned f = 0; f < field; f++) {
    bool latch = f == SPOILED || f == COMPLETE || f == CONFIRMED || f == CANCELLED;
    uint32_t marks = latch ? latch_tries(v) + 1 : 1;
    offset += f == STAMP ? align(v, 16) : f == EPOCH ? align(v, 8) : marks * v->unit;
  }
  return offset;
}

static unsigned zero_bits(nkr_volume *v, uint32_t mark) {
  unsigned zeros = 0;
  for (uint32_t i = 0; i < v->unit; i++) {
    for (unsigned bits = byte_at(v, mark + i) ^ 0xFFu; bits != 0; bits &= bits - 1) zeros++;
  }
  return zeros;
}

static bool is_blank(nkr_volume *v, uint32_t mark) { return zero_bits(v, mark) == 0; }

static bool is_set(nkr_volume *v, uint32_t mark) {
  return zero_bits(v, mark) >= (v->unit > 4 ? 1u : 6u);
}

static unsigned rank(nkr_volume *v, const segment *s, unsigned latch) {
  uint32_t mark = s->address + offset_of(v, latch);
  bool tried = false;
  for (uint32_t i = 0; i < latch_tries(v); i++, mark += v->unit) tried = tried || is_set(v, mark);
  if (tried) return is_blank(v, mark) ? 1 : 2;
  return is_set(v, mark) ? 1 : 0;
}

/* Returns whether there is a sound label, of any version. */
static bool read_label(nkr_volume *v, uint32_t address, label *l) {
  stream(v, address, LABEL_FIXED_BYTES);
  if (next_number(v, 4) != MAGIC) return false;
  l->version = next_byte(v);
  l->kind = next_byte(v);
  l->features = next_byte(v);
  l->unit_bits = next_byte(v);
  l->id = next_number(v, 4);
  l->address = next_number(v, 4);
  skip_bytes(v, 4); /* the erase count */
  l->map_runs = (uint16_t)next_number(v, 2);
  if (l->map_runs > MAX_MAP_RUNS) return false;
  v->end += MAP_RUN_BYTES * (uint32_t)l->map_runs;
  l->size = l->segment_size = 0;
  for (unsigned i = 0; i < l->map_runs; i++) {
    uint32_t count = next_number(v, 2);
    uint32_t size = next_number(v, 4);
    if (i == 0) l->segment_size = size;
    l->size += count * size;
  }
  return crc_holds(v, 0);
}

static bool is_ours(const nkr_volume *v, const label *l, uint32_t address) {
  return l->version == VERSION && l->id == v->id && l->address == address;
}

/* Where segment n starts, or would start if the volume were large enough. */
static uint32_t segment_address(nkr_volume *v, unsigned n) {
  uint32_t address = 0, run_start = 0;
  for (uint32_t i = 1; i < v->map_runs && n > 0; i++) {
    uint32_t run = v->map + LABEL_FIXED_BYTES + i * MAP_RUN_BYTES;
    uint32_t block = (uint32_t)number_at(v, run + 2, 4);
    uint32_t run_end = run_start + (uint32_t)number_at(v, run, 2) * block;
    for (; n > 0 && block > 0 && address + v->segment_size <= run_end; n--) {
      address = run_start + (address + v->segment_size - run_start + block - 1) / block * block;
    }
    run_start = run_end;
  }
  return n == 0 ? address : NOWHERE;
}

static bool segment_fits(const nkr_volume *v, uint32_t address) {
  return (uint64_t)address + v->segment_size <= min(v->size, v->flash.size);
}

/* Returns whether segment n has a sound stamp. The address is filled in either way. */
static bool read_segment(nkr_volume *v, unsigned n, segment *s) {
  s->address = segment_address(v, n);
  uint32_t stamp = s->address + offset_of(v, STAMP);
  stream(v, stamp, 12);
  s->logical = next_byte(v);
  s->generation = next_number(v, 4);
  s->generation |= (uint64_t)next_byte(v) << 32;
  s->log_start = next_number(v, 3);
  s->entries = next_number(v, 3);
  if (!crc_holds(v, salt(v, stamp))) return false;

  uint32_t epoch = s->address + offset_of(v, EPOCH);
  stream(v, epoch, 4);
  s->round = next_number(v, 4);
  if (!crc_holds(v, salt(v, epoch))) s->round = 0;
  return s->logical < MAX_SEGMENTS && s->entries <= v->segment_size / entry_bytes(v);
}

/* ---- Records ---- */

enum { DATA = 1, FLAG, NODE, STATE, CHECKPOINT, STAGED };
enum { TYPE = 7, MORE = 8, HAS_POSITION = 16, HAS_KIB = 32, HAS_SPAN = 64, HAS_GROWTH = 128 };
enum { MAX_HEADER_BYTES = 28, GUARD_BYTES = 2, POSITION_BITS = 33 };

typedef struct {
  uint64_t key, span;
  uint32_t salt;
  uint32_t end; /* the address after its last unit */
  uint16_t length;
  uint8_t type;
  bool more;
} record;

/* Returns whether a header is sound, and leaves the stream on the payload. */
static bool read_header(nkr_volume *v, uint32_t address, uint64_t pointer, record *r) {
  uint32_t header = address + v->unit;
  stream(v, header, MAX_HEADER_BYTES);
  uint8_t tag = next_byte(v);
  r->type = tag & TYPE;
  r->more = (tag & MORE) != 0;
  if (r->type < DATA || r->type > STAGED) return false;
  r->key = r->type <= FLAG || r->type == STAGED ? next_varint(v) << POSITION_BITS : 0;
  if (tag & (HAS_POSITION | HAS_KIB)) r->key += next_varint(v) * (tag & HAS_POSITION ? 1u : 1024u);
  uint64_t length = next_varint(v);
  r->span = tag & HAS_SPAN ? next_varint(v) : 0;
  if (tag & HAS_GROWTH) skip_varints(v, 1);

  r->salt = salt(v, pointer);
  uint32_t check = v->crc16 ^ r->salt >> 16;
  if (next_number(v, 2) != check || v->overrun) return false;
  if (length > clamp(segment_power(v) / 16, 256, 1024)) return false;
  r->length = (uint16_t)length;
  v->end = v->at + r->length;
  r->end = header + align(v, v->end + 4 - header) + (r->more ? 0u : v->unit);
  return true;
}

static uint64_t pointer_in_head(const nkr_volume *v, uint32_t address) {
  return v->head_pointer + (address - v->head);
}

static bool read_head_header(nkr_volume *v, uint32_t address, record *r) {
  return read_header(v, address, pointer_in_head(v, address), r) &&
         r->end - v->head <= v->segment_size;
}

/* Searches a directory for a survivor, given its pointer without the logical number. */
static uint32_t survivor_offset(nkr_volume *v, const segment *s, uint64_t wanted) {
  uint32_t bytes = entry_bytes(v), first_field = bytes == 8 ? 6 : 8;
  uint64_t offset = NOWHERE;
  for (uint32_t low = 0, high = s->entries; low < high;) {
    uint32_t middle = (low + high) / 2;
    uint32_t entry = s->address + v->segment_size - (middle + 1) * bytes;
    uint64_t first = 2 * number_at(v, entry, first_field);
    if (first <= wanted) {
      offset = 2 * number_at(v, entry + first_field, bytes - first_field) + (wanted - first);
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return (uint32_t)min(offset, NOWHERE);
}

/* Where a record is now. A wrong answer does no harm, as its checks are salted with its pointer. */
static uint32_t locate(nkr_volume *v, uint64_t pointer) {
  if (pointer - v->head_pointer < v->segment_size) {
    return v->head + (uint32_t)(pointer - v->head_pointer);
  }
  uint64_t birth = pointer >> v->offset_bits, round = birth / MAX_SEGMENTS;
  uint32_t offset = (uint32_t)(pointer - (birth << v->offset_bits));
  unsigned holder = v->holders[birth % MAX_SEGMENTS];
  segment s;
  if (holder == MAX_SEGMENTS || !read_segment(v, holder, &s)) return NOWHERE;
  if (s.round != round) offset = survivor_offset(v, &s, (round << v->offset_bits) + offset);
  return offset < v->segment_size ? s.address + offset : NOWHERE;
}

static bool follow(nkr_volume *v, uint64_t pointer, record *r) {
  uint32_t address = locate(v, pointer);
  return address != NOWHERE && read_header(v, address, pointer, r);
}

/* ---- The index ----
 *
 * There is no table in RAM. A search keeps only the run around its key, in v->run, and lays each
 * run that it reads over that, oldest first.
 */

enum { NOTHING, FLAGGED, PAYLOAD, PAYLOAD_SKIPPED, INLINE, IN_TREE };
enum { GAP_CODE = 3, SAME_LENGTH = 32, STATE_VARINTS = 8 };

static void overlay(nkr_volume *v, uint64_t key, const nkr_run *newer) {
  nkr_run *run = &v->run;
  if (newer->start >= newer->end) return;
  if (newer->kind == NOTHING && run->kind == NOTHING) {
    /* Joining these lets one search cross all that a ring file has dropped. */
    if (newer->start > run->end || newer->end < run->start) return;
    run->start = min(run->start, newer->start);
    run->end = max(run->end, newer->end);
  } else if (newer->end <= key) {
    run->start = max(run->start, newer->end);
  } else if (newer->start > key) {
    run->end = min(run->end, newer->start);
  } else {
    *run = *newer;
  }
}

/* Decodes the next run of a list over the one before it. Returns false at the guard. */
static bool next_run(nkr_volume *v, nkr_run *run) {
  static const uint8_t gap_shifts[4] = {0, 0, 15, POSITION_BITS};
  if (v->at + GUARD_BYTES >= v->end) return false;
  uint8_t tag = next_byte(v);
  uint64_t length = run->end - run->start;
  unsigned shift = gap_shifts[tag & GAP_CODE];
  run->kind = tag >> 2 & 7;
  run->start = tag & GAP_CODE ? ((run->end >> shift) + next_varint(v)) << shift : run->end;
  run->end = run->start + (tag & SAME_LENGTH ? length : next_varint(v));
  run->origin = run->start;
  if (run->kind == PAYLOAD || run->kind == PAYLOAD_SKIPPED) {
    uint64_t zigzag = next_varint(v);
    run->pointer += zigzag & 1 ? ~zigzag : zigzag; /* twice the signed number */
  }
  if (run->kind == PAYLOAD_SKIPPED) run->origin -= next_varint(v);
  if (run->kind > INLINE) v->overrun = true;
  return !v->overrun;
}

/* Overlays the run list that the stream has reached, in the record at `pointer`. */
static void overlay_list(nkr_volume *v, uint64_t key, const record *r, uint64_t pointer) {
  nkr_run run = {0, 0, 0, 0, NOTHING};
  while (next_run(v, &run)) {
    uint64_t previous = run.pointer;
    if (run.kind == INLINE) {
      run.pointer = pointer;
      run.origin -= v->at - (v->end - r->length);
      skip_bytes(v, run.end - run.start);
    }
    overlay(v, key, &run);
    run.pointer = previous;
  }
}

/* Overlays what a record of the head does to the table. Returns false if it is damaged. */
static bool replay(nkr_volume *v, uint64_t key, const record *r, uint64_t pointer) {
  nkr_run run = {r->key, r->key + r->length, pointer, r->key, PAYLOAD};
  switch (r->type) {
    case DATA: /* Its payload is checked when it is read. */
      overlay(v, key, &run);
      run.kind = NOTHING;
      run.start = run.end;
      run.end += r->span;
      overlay(v, key, &run);
      return true;
    case STATE:
      if (r->length == 0) return true;
      skip_varints(v, STATE_VARINTS);
      run.kind = IN_TREE;
      run.start = next_varint(v);
      run.end = run.start + next_varint(v);
      overlay(v, key, &run);
      return crc_holds(v, r->salt);
    case CHECKPOINT:
      if (r->span == 0) {
        skip_varints(v, STATE_VARINTS);
        skip_varints(v, 1u + next_byte(v)); /* the erase counts */
      }
      overlay_list(v, key, r, pointer);
      return crc_holds(v, r->salt);
    default: /* Flags are in object 0, where no search goes. */
      return true;
  }
}

static bool search_table(nkr_volume *v, uint64_t key) {
  v->run = (nkr_run){0, UINT64_MAX, 0, 0, IN_TREE};
  record r;
  for (uint32_t at = v->checkpoint; at < v->stop; at = r.end) {
    if (!read_head_header(v, at, &r) || !replay(v, key, &r, pointer_in_head(v, at))) return false;
  }
  return true;
}

/* Chooses the child that a key belongs to, and narrows v->run to that child's keys. */
static uint64_t choose_child(nkr_volume *v, uint64_t key) {
  nkr_run child = {0, 0, 0, 0, NOTHING};
  uint64_t chosen = next_run(v, &child) ? child.pointer : 0;
  while (next_run(v, &child)) {
    if (child.start > key) {
      v->run.end = min(v->run.end, child.start);
      break;
    }
    v->run.start = max(v->run.start, child.start);
    chosen = child.pointer;
  }
  return chosen;
}

static bool search_tree(nkr_volume *v, uint64_t key) {
  v->run = (nkr_run){v->tree_start, v->tree_end, 0, 0, NOTHING};
  if (v->root == 0) return true;
  uint64_t pointer = v->root;
  record r;
  for (unsigned above = UINT8_MAX;;) {
    if (!follow(v, pointer, &r) || r.type != NODE) return false;
    unsigned level = next_byte(v);
    if (level == 0) break;
    pointer = choose_child(v, key);
    if (!crc_holds(v, r.salt) || level >= above) return false;
    above = level;
  }
  /* A leaf's run may reach into keys that the table has overridden. */
  uint64_t start = v->run.start, end = v->run.end;
  overlay_list(v, key, &r, pointer);
  v->run.start = max(v->run.start, start);
  v->run.end = min(v->run.end, end);
  return crc_holds(v, r.salt);
}

/* Makes v->run the run that holds a key. Returns false if damage is in the way. */
static bool search(nkr_volume *v, uint64_t key) {
  if (v->run.start <= key && key < v->run.end) return true;
  if (key < v->tree_start || key >= v->tree_end) {
    if (!search_table(v, key)) return false;
    if (v->run.kind != IN_TREE) return true;
    v->tree_start = v->run.start;
    v->tree_end = v->run.end;
  }
  return search_tree(v, key);
}

/* ---- Mounting ---- */

enum { BEING_FORMATTED = 2, INDEX_LOST = 4 };

/* What mounting has learnt so far. */
typedef struct {
  uint64_t foreign, retired; /* a bit for each segment */
  uint32_t expected;         /* the last place in the head where a header was expected */
  uint32_t state;            /* the address of the last record with a state */
  uint8_t condemned, flags;
  bool used;   /* whether a segment is confirmed and not spoiled */
  bool stands; /* whether one of those is not condemned */
} survey;

/* Takes the block map of a label that knows of more blocks than the map in use. */
static void widen_map(nkr_volume *v, uint32_t address) {
  label l;
  if (read_label(v, address, &l) && is_ours(v, &l, address) && l.size > v->size) {
    v->map = address;
    v->size = l.size;
  }
}

/* After a resize labels disagree, and only the largest map is sure to include the head. */
static void find_largest_map(nkr_volume *v) {
  uint32_t address = 0;
  for (unsigned n = 1; n <= MAX_SEGMENTS && segment_fits(v, address); n++) {
    widen_map(v, address);
    address = segment_address(v, n);
  }
  for (uint64_t beyond = address; beyond < v->flash.size; beyond += v->flash.block_size) {
    widen_map(v, (uint32_t)beyond);
  }
}

static void survey_segments(nkr_volume *v, survey *found) {
  found->foreign = 0;
  found->condemned = 0;
  found->used = found->stands = false;
  for (v->segments = 0; v->segments < MAX_SEGMENTS; v->segments++) {
    segment s = {segment_address(v, v->segments), 0, 0, 0, 0, 0};
    if (!segment_fits(v, s.address)) break;
    label l;
    bool labelled = read_label(v, s.address, &l);
    if (labelled && !is_ours(v, &l, s.address)) {
      found->foreign |= BIT(v->segments);
      continue;
    }
    /* An erase starts by zeroing, which destroys the label and sets every mark. */
    bool condemned = labelled && is_set(v, s.address + offset_of(v, CONDEMNED));
    bool used = rank(v, &s, CONFIRMED) == 2 && rank(v, &s, SPOILED) == 0;
    if (condemned) found->condemned++;
    found->used = found->used || used;
    found->stands = found->stands || (used && labelled && !condemned);
  }
}

/*
 * Walks the batch at found->expected, with any nodes and staged records before it. If it counts,
 * the part of the log that a search replays grows to include it.
 */
static bool take_batch(nkr_volume *v, survey *found, bool needs_commit) {
  uint32_t checkpoint = v->checkpoint, state = found->state;
  record r;
  do {
    if (!read_head_header(v, found->expected, &r)) return false;
    if (r.type == CHECKPOINT && r.span == 0) checkpoint = state = found->expected;
    if (r.type == STATE && r.length > 0) state = found->expected;
    found->expected = r.end;
  } while (r.more);

  bool finished = crc_holds(v, r.salt) && (!needs_commit || is_set(v, r.end - v->unit));
  if (!finished && !read_head_header(v, found->expected, &r)) return false;
  v->checkpoint = checkpoint;
  v->stop = found->expected;
  found->state = state;
  return true;
}

static bool take_checkpoint(nkr_volume *v, survey *found, uint32_t offset, bool needs_commit) {
  record r;
  found->expected = v->head + offset;
  return read_head_header(v, found->expected, &r) && r.type == CHECKPOINT && r.span == 0 &&
         take_batch(v, found, needs_commit);
}

static uint32_t frame_bytes(const nkr_volume *v) {
  return v->segment_size / slot_count(v) / v->unit * v->unit;
}

/* Whether an offset in the head is the start of a frame whose slot is marked. */
static bool is_marked_frame(nkr_volume *v, uint32_t offset) {
  uint32_t slot = offset / frame_bytes(v);
  return offset % frame_bytes(v) == 0 && slot < slot_count(v) &&
         !is_blank(v, v->head + offset_of(v, SLOTS) + (slot - 1) * v->unit);
}

/* How likely it is that an erase has begun, from 0 to 3. One that was cut can set any latch. */
static unsigned doubt(nkr_volume *v, const segment *s) {
  label l;
  unsigned spoiled = rank(v, s, SPOILED);
  if (spoiled == 2) return 3;
  return read_label(v, s->address, &l) ? spoiled : 2;
}

/* Returns 0 if a candidate has a checkpoint, and NKR_ABSENT if it never became the head. */
static int find_checkpoint(nkr_volume *v, survey *found, const segment *s) {
  v->head = s->address;
  v->head_pointer = ((uint64_t)s->round * MAX_SEGMENTS + s->logical) << v->offset_bits;
  uint32_t frame = frame_bytes(v);
  for (uint32_t at = (slot_count(v) - 1) * frame; at > s->log_start; at -= frame) {
    if (is_marked_frame(v, at) && take_checkpoint(v, found, at, true)) return 0;
  }
  bool confirmed = rank(v, s, CONFIRMED) > 0;
  if (take_checkpoint(v, found, s->log_start, !confirmed)) return 0;
  return confirmed && doubt(v, s) == 0 ? NKR_DAMAGED : NKR_ABSENT;
}

/* The candidate with the highest round, or MAX_SEGMENTS if there is none. */
static unsigned newest_candidate(nkr_volume *v, uint64_t excluded) {
  unsigned newest = MAX_SEGMENTS;
  uint32_t round = 0;
  for (unsigned n = 0; n < v->segments; n++) {
    segment s;
    if (excluded & BIT(n) || !read_segment(v, n, &s) || s.round <= round) continue;
    if (rank(v, &s, SPOILED) == 2 || rank(v, &s, CANCELLED) > rank(v, &s, CONFIRMED)) continue;
    newest = n;
    round = s.round;
  }
  return newest;
}

/* Finds the head and its checkpoint. Returns the head's number, or an error. */
static int find_head(nkr_volume *v, survey *found, segment *head) {
  for (uint64_t excluded = found->foreign;;) {
    unsigned n = newest_candidate(v, excluded);
    if (n == MAX_SEGMENTS) return found->used ? NKR_DAMAGED : NKR_NO_VOLUME;
    if (!read_segment(v, n, head)) return NKR_DAMAGED;
    int result = find_checkpoint(v, found, head);
    if (result == 0) return is_set(v, v->head + offset_of(v, SUPERSEDED)) ? NKR_DAMAGED : (int)n;
    if (result != NKR_ABSENT) return result;
    excluded |= BIT(n);
  }
}

/*
 * Whether a record beyond the end of the replay shows that damage ended it, and not a cut. This
 * searches all the rest of the log, so that no gap is too wide to be noticed. A checkpoint in a
 * marked frame shows nothing, as a recovery puts it after debris. Nor does the seal after it: if
 * that was cut, it can fail one read and pass the next. Any other checkpoint commits a change.
 */
static bool has_later_record(nkr_volume *v, uint32_t expected, uint32_t limit) {
  for (uint32_t at = expected + v->unit, seal = 0; at < limit; at += v->unit) {
    record r;
    if (!is_set(v, at)) continue;
    bool of_recovery = at == seal || is_marked_frame(v, at - v->head);
    if (!read_head_header(v, at, &r)) continue;
    bool is_seal = r.type == STATE && r.length == 0;
    bool harmless = r.type == CHECKPOINT ? r.span > 0 : is_seal && at == seal;
    if (r.type == CHECKPOINT && of_recovery) {
      seal = r.end;
    } else if (!harmless && crc_holds(v, r.salt)) {
      return true;
    }
  }
  return false;
}

static bool read_state(nkr_volume *v, survey *found) {
  record r;
  if (!read_head_header(v, found->state, &r)) return false;
  v->root = 2 * next_varint(v);
  skip_varints(v, 3); /* charged, live, logicals */
  found->retired = next_varint(v);
  skip_varints(v, 1); /* suspect */
  found->flags = (uint8_t)next_varint(v);
  return crc_holds(v, r.salt);
}

/* The claim of segment n to the logical number in its stamp. The highest wins, and 0 is none. */
static uint64_t claim(nkr_volume *v, const survey *found, unsigned n, segment *s) {
  if (found->foreign & BIT(n) || !read_segment(v, n, s)) return 0;
  unsigned confirmed = rank(v, s, CONFIRMED);
  bool was_head = confirmed > 0 && confirmed >= rank(v, s, CANCELLED);
  if (!was_head && rank(v, s, COMPLETE) == 0) return 0;
  uint64_t standing = 8 - 2 * doubt(v, s) - (found->retired & BIT(n) ? 1u : 0u);
  return standing << GENERATION_BITS | s->generation;
}

static void choose_holders(nkr_volume *v, const survey *found) {
  for (unsigned logical = 0; logical < MAX_SEGMENTS; logical++) v->holders[logical] = MAX_SEGMENTS;
  for (uint8_t n = 0; n < v->segments; n++) {
    segment s;
    uint64_t own = claim(v, found, n, &s);
    if (own == 0) continue;
    uint8_t *holder = &v->holders[s.logical];
    if (*holder == MAX_SEGMENTS || own > claim(v, found, *holder, &s)) *holder = n;
  }
}

/* Takes the volume's shape from the label at an address. */
static int adopt_label(nkr_volume *v, const label *l, uint32_t address) {
  if (l->version != VERSION || l->features != 0 || (l->kind != STORE && l->kind != FILESYSTEM) ||
      l->unit_bits < 1 || l->unit_bits > MAX_UNIT_BITS || l->segment_size > MAX_SEGMENT_SIZE) {
    return NKR_UNSUPPORTED;
  }
  v->id = l->id;
  v->kind = l->kind;
  v->unit = (uint16_t)(1u << l->unit_bits);
  v->map = address;
  v->map_runs = l->map_runs;
  v->size = l->size;
  v->segment_size = l->segment_size;
  for (v->offset_bits = 0; BIT(v->offset_bits) < v->segment_size;) v->offset_bits++;
  return 0;
}

/* Mounts the volume whose label has been adopted. */
static int mount_adopted(nkr_volume *v) {
  survey found = {0, 0, 0, 0, 0, 0, false, false};
  segment head;
  find_largest_map(v);
  survey_segments(v, &found);
  int head_number = find_head(v, &found, &head);
  if (found.condemned >= (head_number < 0 && !found.stands ? 1 : 2)) return NKR_NO_VOLUME;
  if (head_number < 0) return head_number;

  uint32_t limit = v->head + v->segment_size - align(v, head.entries * entry_bytes(v));
  while (found.expected < limit && take_batch(v, &found, true)) continue;
  if (!read_state(v, &found)) return NKR_DAMAGED;
  if (found.flags & BEING_FORMATTED) return NKR_NO_VOLUME;
  if (found.flags & INDEX_LOST || has_later_record(v, found.expected, limit)) return NKR_DAMAGED;

  label l;
  if (read_label(v, v->head, &l) && l.size != min(v->size, v->flash.size)) {
    if (l.size > v->flash.size) return NKR_INVALID;
    v->size = l.size; /* The head's map counts. */
    survey_segments(v, &found);
  }
  if (found.foreign & ~found.retired) return NKR_DAMAGED;
  choose_holders(v, &found);
  v->holders[head.logical] = (uint8_t)head_number;
  return 0;
}

/* The first label may be erased, or be another volume's on a failed block. So try each in turn. */
static int mount_any(nkr_volume *v) {
  int verdict = NKR_NO_VOLUME;
  for (uint64_t block = 0; block < v->flash.size; block += v->flash.block_size) {
    uint32_t address = (uint32_t)block;
    label l;
    if (!read_label(v, address, &l) || (l.version == VERSION && l.address != address)) continue;
    if (v->kind != 0 && is_ours(v, &l, address)) continue; /* tried already */
    int result = adopt_label(v, &l, address);
    if (result == 0) result = mount_adopted(v);
    if (result == 0) return 0;
    if (verdict == NKR_NO_VOLUME) verdict = result;
  }
  return verdict;
}

/* ---- Objects and names ---- */

#define NAMES BIT(62)
#define POSITIONS BIT(POSITION_BITS)
#define MAX_NUMBER UINT32_C(0xFFFFFF)
enum { PARENT_SHIFT = 38, HASH_SHIFT = 15, SLOT_SHIFT = 11, ROOT = 1 };
enum { IS_DIRECTORY = 1, IS_SPECIAL = 4, NUMBER_SHIFT = 3 };

/* Copies bytes of v->run, which has some, and checks the whole record that they are in. */
static bool read_run(nkr_volume *v, uint64_t key, uint8_t *to, uint32_t length) {
  record r;
  if (v->run.kind == FLAGGED || !follow(v, v->run.pointer, &r)) return false;
  if (v->run.kind != INLINE && r.key != v->run.origin) return false;
  skip_bytes(v, key - v->run.origin);
  while (length-- > 0 && !v->overrun) *to++ = next_byte(v);
  return crc_holds(v, r.salt);
}

/* Reads what a range of keys holds, with zeros for nothing. */
static bool read_keys(nkr_volume *v, uint64_t key, void *buffer, uint32_t length) {
  uint8_t *to = buffer;
  while (length > 0) {
    if (!search(v, key)) return false;
    uint32_t piece = (uint32_t)min(length, v->run.end - key);
    if (v->run.kind == NOTHING) {
      for (uint32_t i = 0; i < piece; i++) to[i] = 0;
    } else if (!read_run(v, key, to, piece)) {
      return false;
    }
    key += piece;
    to += piece;
    length -= piece;
  }
  return true;
}

/* Moves a key up to the first that holds something, if there is one below `end`. */
static int first_held(nkr_volume *v, uint64_t *key, uint64_t end) {
  for (; *key < end; *key = v->run.end) {
    if (!search(v, *key)) return NKR_DAMAGED;
    if (v->run.kind != NOTHING) return 0;
  }
  return NKR_ABSENT;
}

/* Moves a key down to the last that holds something, if there is one from `start` on. */
static int last_held(nkr_volume *v, uint64_t *key, uint64_t start) {
  for (;; *key = v->run.start - 1) {
    if (!search(v, *key)) return NKR_DAMAGED;
    if (v->run.kind != NOTHING) return 0;
    if (v->run.start <= start) return NKR_ABSENT;
  }
}

static int open_object(nkr_volume *v, uint32_t object, nkr_file *file) {
  uint64_t start = (uint64_t)object << POSITION_BITS, end = start + POSITIONS;
  uint64_t first = start, last = end - 1;
  int result = first_held(v, &first, end);
  if (result == NKR_ABSENT) {
    *file = (nkr_file){0, false, start};
    return 0;
  }
  if (result != 0 || last_held(v, &last, start) != 0) return NKR_DAMAGED;
  if (last - first > POSITIONS / 2) { /* A ring file whose end has gone round. */
    first = start + POSITIONS / 2;
    last = first - 1;
    if (first_held(v, &first, end) != 0 || last_held(v, &last, start) != 0) return NKR_DAMAGED;
  }
  uint64_t size = (last - first) % POSITIONS + 1;
  if (size > INT32_MAX) return NKR_DAMAGED;
  *file = (nkr_file){(uint32_t)size, false, first};
  return 0;
}

static nkr_file directory_numbered(uint32_t number) {
  return (nkr_file){0, true, NAMES | (uint64_t)number << PARENT_SHIFT};
}

/* Opens what an entry names, given the key of the value that follows its name. */
static int open_value(nkr_volume *v, uint64_t key, nkr_file *file) {
  uint8_t bytes[3] = {0x80, 0, 0};
  uint32_t field = IS_SPECIAL; /* A store's value is like the rest of a special file's. */
  if (v->kind == FILESYSTEM) {
    field = 0;
    for (unsigned shift = 0; bytes[0] >= 0x80; shift += 7) {
      if (shift > 21 || !read_keys(v, key++, bytes, 1)) return NKR_DAMAGED;
      field |= (uint32_t)(bytes[0] & 0x7F) << shift;
    }
  }
  uint32_t number = field >> NUMBER_SHIFT;
  if ((field & (IS_DIRECTORY | IS_SPECIAL)) == IS_SPECIAL) {
    if (!read_keys(v, key, bytes, 3)) return NKR_DAMAGED;
    number = bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16;
  }
  if (number == 0 || number > MAX_NUMBER) return NKR_DAMAGED;
  if (!(field & IS_DIRECTORY)) return open_object(v, number, file);
  *file = directory_numbered(number);
  return 0;
}

/* Moves a key up to the next entry below `end`. Returns the length of its name, or an error. */
static int next_entry(nkr_volume *v, uint64_t *key, uint64_t end) {
  int result = first_held(v, key, end);
  if (result != 0) return result;
  uint8_t length = 0;
  bool sound = *key % BIT(SLOT_SHIFT) == 0 && read_keys(v, *key, &length, 1) && length > 0;
  return sound ? length : NKR_DAMAGED;
}

/* Returns 0 if the keys from `key` on hold a name, and NKR_ABSENT if they hold another. */
static int match_name(nkr_volume *v, uint64_t key, const char *name, uint32_t length) {
  uint8_t piece[16];
  for (uint32_t i = 0; i < length; i++) {
    uint32_t at = i % sizeof piece;
    if (at == 0 && !read_keys(v, key + i, piece, clamp(length - i, 0, sizeof piece))) {
      return NKR_DAMAGED;
    }
    if (piece[at] != (uint8_t)name[i]) return NKR_ABSENT;
  }
  return 0;
}

/* Replaces a directory with its entry of this name. */
static int descend(nkr_volume *v, nkr_file *file, const char *name, uint32_t length) {
  if (!file->is_directory || length >= NKR_NAME_BYTES) return NKR_ABSENT;
  uint32_t crc = UINT32_MAX;
  for (uint32_t i = 0; i < length; i++) crc = crc32_add(crc, (uint8_t)name[i]);
  uint64_t key = file->key + ((uint64_t)~crc << HASH_SHIFT) % BIT(PARENT_SHIFT);
  for (uint64_t end = key + BIT(HASH_SHIFT);; key += BIT(SLOT_SHIFT)) {
    int found = next_entry(v, &key, end);
    if (found < 0) return found;
    int result = (uint32_t)found == length ? match_name(v, key + 1, name, length) : NKR_ABSENT;
    if (result == 0) return open_value(v, key + 1 + length, file);
    if (result != NKR_ABSENT) return result;
  }
}

/* ---- The calls ---- */

/* Ends a call. Nothing that a failed one has read is kept, so to call again is to read again. */
static int finish(nkr_volume *v, int result) {
  if (v->io_failed) result = NKR_IO;
  if (result < 0) {
    v->io_failed = false;
    v->chunk_address = NOWHERE;
    v->run.end = v->tree_end = 0;
  }
  return result;
}

int nkr_mount(nkr_volume *v, const nkr_flash *flash) {
  v->flash = *flash;
  v->kind = 0;
  if (!flash->read || flash->block_size == 0 || flash->size > INT32_MAX) return NKR_INVALID;
  v->unit = 2;
  v->io_failed = false;
  v->chunk_address = NOWHERE;
  v->checkpoint = 0;
  v->run.start = v->run.end = v->tree_start = v->tree_end = 0;
  int result = finish(v, mount_any(v));
  if (result != 0) v->kind = 0;
  return result;
}

int nkr_open(nkr_volume *v, const char *path, nkr_file *file) {
  if (v->kind == 0) return NKR_NO_VOLUME;
  char separator = v->kind == FILESYSTEM ? '/' : '\0';
  *file = directory_numbered(v->kind == FILESYSTEM ? ROOT : 0);
  int result = 0;
  while (result == 0 && *path != '\0') {
    uint32_t length = 0;
    while (path[length] != '\0' && path[length] != separator) length++;
    if (length > 0) result = descend(v, file, path, length);
    path += length > 0 ? length : 1;
  }
  return finish(v, result);
}

int32_t nkr_read(nkr_volume *v, const nkr_file *file, uint32_t offset, void *buffer,
                 uint32_t length) {
  if (v->kind == 0) return NKR_NO_VOLUME;
  if (file->is_directory) return NKR_INVALID;
  if (offset >= file->size) return 0;
  length = clamp(length, 0, file->size - offset);
  uint64_t position = (file->key + offset) % POSITIONS, start = file->key - file->key % POSITIONS;
  uint32_t before_wrap = (uint32_t)min(length, POSITIONS - position);
  bool sound = length == 0 ||
               (read_keys(v, start + position, buffer, before_wrap) &&
                read_keys(v, start, (uint8_t *)buffer + before_wrap, length - before_wrap));
  int result = finish(v, sound ? 0 : NKR_DAMAGED);
  return result < 0 ? result : (int32_t)length;
}

int nkr_list(nkr_volume *v, nkr_file *directory, nkr_file *entry, char *name, uint32_t capacity) {
  if (v->kind == 0) return NKR_NO_VOLUME;
  if (!directory->is_directory || capacity == 0) return NKR_INVALID;
  uint64_t key = directory->key;
  uint64_t end = (key | (BIT(PARENT_SHIFT) - 1)) + 1;
  /* A listing rests on the last key of the slot that it has shown. */
  if (key % BIT(SLOT_SHIFT) != 0) key++;
  int length = next_entry(v, &key, end);
  if (length < 0) return finish(v, length == NKR_ABSENT ? 0 : length);

  uint32_t kept = clamp((uint32_t)length, 0, capacity - 1);
  name[kept] = '\0';
  bool named = read_keys(v, key + 1, name, kept);
  int result = finish(v, named ? open_value(v, key + 1 + (uint32_t)length, entry) : NKR_DAMAGED);
  if (result < 0) return result;
  directory->key = key + BIT(SLOT_SHIFT) - 1;
  return length;
}
