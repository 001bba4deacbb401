#include "run/shadow.h"

#include "run/knowledge.h"
#include "run/run.h"
#include "support/numbering.h"
#include "support/system.h"
#include <errno.h>

enum { WORD = 4, MAX_WORDS = 1 << 24, MAX_EXTRAS = 1 << 24 };

/* An access, packed so that it travels in two registers. */
struct record {
    uintptr_t code;
    uint64_t manner; /* 0 if there is no access */
};

/* The bits of `manner`. The lowest say which bytes of the word were used. */
enum {
    BYTES = 0xf,
    IS_POINT = 1 << 4,
    KIND_SHIFT = 5,
    KINDS = 3 << KIND_SHIFT,
    THREAD_SHIFT = 8,
    TICK_SHIFT = 32
};

static struct epoch epoch_of(struct record record) {
    return (struct epoch){(uint8_t)(record.manner >> THREAD_SHIFT),
                          (uint32_t)(record.manner >> TICK_SHIFT)};
}

static enum access_kind kind_of(struct record record) {
    return (record.manner & KINDS) >> KIND_SHIFT;
}

/* Nearly always, a word's last write and last read stand for all its earlier accesses. */
struct word {
    struct record write, read;
    uintptr_t address;
    uint32_t first_extra; /* of the list of any others; 0 ends it */
    unsigned char first_user;
    bool is_shared;
};

struct extra {
    struct record record;
    uint32_t next;
};

static struct numbering numbering;
static struct word *words;
static struct extra *extras;
static uint32_t word_capacity, extra_capacity, last_extra, spare_extra;

void shadow_reset(void) {
    numbering_clear(&numbering);
    last_extra = spare_extra = 0;
}

static void *grown(void *array, uint32_t *capacity, uint32_t limit, size_t size) {
    if (*capacity == limit)
        run_give_up("a run used more memory than the explorer can watch for data races");
    int saved_errno = errno;
    *capacity = *capacity ? 2 * *capacity : 1024;
    array = resize(array, *capacity * size);
    errno = saved_errno;
    return array;
}

static RARE void add_extra(struct word *word, struct record record) {
    if (!spare_extra && last_extra + 1 >= extra_capacity)
        extras = grown(extras, &extra_capacity, MAX_EXTRAS, sizeof *extras);
    uint32_t index = spare_extra ? spare_extra : ++last_extra;
    if (spare_extra) spare_extra = extras[index].next;
    extras[index] = (struct extra){record, word->first_extra};
    word->first_extra = index;
}

static struct access unpacked(struct record record) {
    return (struct access){record.code, epoch_of(record), kind_of(record),
                           record.manner & IS_POINT};
}

/* Whatever would race with the earlier access would race with the later one as well. */
static INLINE bool supersedes(struct record later, struct record earlier) {
    bool covers = !(earlier.manner & ~later.manner & BYTES);
    bool is_as_strong = kind_of(later) != ACCESS_READ || kind_of(earlier) == ACCESS_READ;
    return covers && is_as_strong && !(later.manner & ~earlier.manner & IS_POINT);
}

/* Two points do not race, so long as the search knows to try them in both orders. */
static RARE void check_unordered(struct record earlier, struct record later, uintptr_t address,
                                 race_handler *on_race) {
    unsigned common = earlier.manner & later.manner & BYTES;
    struct access first = unpacked(earlier), second = unpacked(later);
    if (!common || (first.kind == ACCESS_READ && second.kind == ACCESS_READ)) return;
    if (first.is_point && second.is_point && clock_knows(&self->clock, first.epoch)) return;
    on_race(&first, &second, address + (unsigned)__builtin_ctz(common));
}

/* Empties the earlier record if it is no longer needed. */
static INLINE void check(struct record *earlier, struct record later, uintptr_t address,
                         race_handler *on_race) {
    if (!earlier->manner) return;
    if (!knowledge_includes(epoch_of(*earlier)))
        check_unordered(*earlier, later, address, on_race);
    else if (supersedes(later, *earlier))
        earlier->manner = 0;
}

static RARE void check_extras(struct word *word, struct record later, race_handler *on_race) {
    for (uint32_t *link = &word->first_extra, index; (index = *link);) {
        check(&extras[index].record, later, word->address, on_race);
        if (extras[index].record.manner) {
            link = &extras[index].next;
        } else {
            *link = extras[index].next;
            extras[index].next = spare_extra;
            spare_extra = index;
        }
    }
}

static INLINE void check_word(struct word *word, struct record later, race_handler *on_race) {
    check(&word->read, later, word->address, on_race);
    check(&word->write, later, word->address, on_race);
    if (word->first_extra) check_extras(word, later, on_race);
}

static RARE struct word *find_word(uintptr_t address) {
    bool is_new;
    uint32_t number = numbering_intern(&numbering, address, &is_new);
    if (number == word_capacity) words = grown(words, &word_capacity, MAX_WORDS, sizeof *words);
    if (is_new)
        words[number] = (struct word){.address = address, .first_user = (unsigned char)self->id};
    return &words[number];
}

/* A hint is checked before it is used, so none needs clearing. */
static INLINE struct word *word_at(uintptr_t address) {
    static uint32_t hints[4096];
    uint32_t *hint = &hints[address / WORD % COUNT_OF(hints)];
    if (*hint < numbering.count && words[*hint].address == address) return &words[*hint];
    struct word *word = find_word(address);
    *hint = (uint32_t)(word - words);
    return word;
}

static INLINE bool access_word(struct record record, uintptr_t address, race_handler *on_race) {
    uint32_t number;
    /* The heap itself catches whatever follows a free. */
    if (kind_of(record) == ACCESS_FREE) {
        if (numbering_find(&numbering, address, &number))
            check_word(&words[number], record, on_race);
        return true;
    }
    struct word *word = word_at(address);
    check_word(word, record, on_race);
    word->is_shared |= word->first_user != self->id;
    struct record *place = kind_of(record) == ACCESS_READ ? &word->read : &word->write;
    if (place->manner) add_extra(word, *place);
    place->code = record.code;
    place->manner = record.manner;
    return word->is_shared;
}

static RARE bool access_words(struct record record, uintptr_t address, size_t size,
                              race_handler *on_race) {
    bool is_shared = false;
    while (size > 0) {
        size_t offset = address % WORD, length = size < WORD - offset ? size : WORD - offset;
        record.manner = (record.manner & ~(uint64_t)BYTES) | ((1U << length) - 1) << offset;
        is_shared |= access_word(record, address - offset, on_race);
        address += length;
        size -= length;
    }
    return is_shared;
}

INLINE bool shadow_access(uintptr_t address, size_t size, enum access_kind kind, bool is_point,
                          race_handler *on_race) {
    uint64_t epoch = (uint64_t)thread_epoch(self).tick << TICK_SHIFT | (uint64_t)self->id
                                                                           << THREAD_SHIFT;
    struct record record = {machine_caller(&machine_call),
                            epoch | kind << KIND_SHIFT | (is_point ? IS_POINT : 0)};
    if (address % WORD + size > WORD) return access_words(record, address, size, on_race);
    record.manner |= ((1U << size) - 1) << address % WORD;
    return access_word(record, address - address % WORD, on_race);
}

void shadow_forget(uintptr_t address, size_t size) {
    uint32_t number;
    for (uintptr_t word = address; word < address + size; word += WORD)
        if (numbering_find(&numbering, word, &number))
            words[number] = (struct word){.address = word, .is_shared = true};
}

static void visit_record(const struct record *record, uintptr_t word, shadow_visitor *visit,
                         void *context) {
    struct access access = unpacked(*record);
    if (record->manner) visit(&access, word, record->manner & BYTES, context);
}

void shadow_visit(shadow_visitor *visit, void *context) {
    for (const struct word *word = words; word < words + numbering.count; word++) {
        visit_record(&word->write, word->address, visit, context);
        visit_record(&word->read, word->address, visit, context);
        for (uint32_t index = word->first_extra; index; index = extras[index].next)
            visit_record(&extras[index].record, word->address, visit, context);
    }
}
