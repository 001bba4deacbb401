#include "run/shadow.h"

#include "run/knowledge.h"
#include "run/run.h"
#include "support/numbering.h"
#include "support/system.h"

enum { WORD = 8, MAX_RECORDS = 1 << 23 };

struct record {
    struct access access;
    struct record *next;
    unsigned char bytes; /* of the word, one bit each */
};

struct word {
    uintptr_t address;
    struct record *records;
    int first_user;
    bool is_shared;
};

static struct numbering numbering;
static struct word *words;
static struct record *records, *spare_records;
static int record_count;

void shadow_reset(void) {
    if (!words) {
        words = reserve((MAX_RECORDS + 1) * sizeof *words);
        records = reserve(MAX_RECORDS * sizeof *records);
    }
    numbering_clear(&numbering);
    record_count = 0;
    spare_records = NULL;
}

static struct record *new_record(void) {
    struct record *record = spare_records;
    if (record) {
        spare_records = record->next;
        return record;
    }
    if (record_count == MAX_RECORDS)
        run_give_up("a run used more memory than the explorer can watch for data races");
    return &records[record_count++];
}

/* Whatever would race with the record would race with the new access as well. */
static bool supersedes(const struct access *access, unsigned bytes, const struct record *record) {
    return (record->bytes & ~bytes) == 0 &&
           (access->kind != ACCESS_READ || record->access.kind == ACCESS_READ) &&
           (record->access.is_point || !access->is_point);
}

static bool conflicts(const struct access *access, unsigned bytes, const struct record *record) {
    return (record->bytes & bytes) &&
           (access->kind != ACCESS_READ || record->access.kind != ACCESS_READ);
}

/* Two points do not race, so long as the search knows to try them in both orders. */
static bool are_scheduled(const struct access *access, const struct record *record) {
    return access->is_point && record->access.is_point &&
           clock_knows(&self->clock, record->access.epoch);
}

static void check_word(struct word *word, const struct access *access, uintptr_t address,
                       unsigned bytes, race_handler *on_race) {
    for (struct record **link = &word->records, *record; (record = *link);) {
        bool is_ordered = knowledge_includes(record->access.epoch);
        if (!is_ordered && conflicts(access, bytes, record) && !are_scheduled(access, record))
            on_race(&record->access, access, address + __builtin_ctz(record->bytes & bytes));
        if (is_ordered && supersedes(access, bytes, record)) {
            *link = record->next;
            record->next = spare_records;
            spare_records = record;
        } else {
            link = &record->next;
        }
    }
}

static bool access_word(const struct access *access, uintptr_t address, unsigned bytes,
                        race_handler *on_race) {
    uint32_t number;
    /* The heap itself catches whatever follows a free. */
    if (access->kind == ACCESS_FREE) {
        if (numbering_find(&numbering, address, &number))
            check_word(&words[number], access, address, bytes, on_race);
        return true;
    }
    bool is_new;
    struct word *word = &words[numbering_intern(&numbering, address, &is_new)];
    if (is_new) *word = (struct word){.address = address, .first_user = self->id};
    word->is_shared |= word->first_user != self->id;
    check_word(word, access, address, bytes, on_race);
    struct record *record = new_record();
    *record = (struct record){*access, word->records, (unsigned char)bytes};
    word->records = record;
    return word->is_shared;
}

bool shadow_access(const struct access *access, uintptr_t address, size_t size,
                   race_handler *on_race) {
    bool is_shared = false;
    while (size > 0) {
        size_t offset = address % WORD, length = size < WORD - offset ? size : WORD - offset;
        unsigned bytes = ((1U << length) - 1) << offset;
        is_shared |= access_word(access, address - offset, bytes, on_race);
        address += length;
        size -= length;
    }
    return is_shared;
}

void shadow_forget(uintptr_t address, size_t size) {
    uint32_t number;
    for (uintptr_t word = address; word < address + size; word += WORD)
        if (numbering_find(&numbering, word, &number)) words[number].records = NULL;
}

void shadow_visit(void (*visit)(const struct access *access, uintptr_t word, unsigned bytes,
                                void *context),
                  void *context) {
    for (const struct word *word = words; word < words + numbering.count; word++)
        for (const struct record *record = word->records; record; record = record->next)
            visit(&record->access, word->address, record->bytes, context);
}
