#include "scheduler/search/batch.h"

#include "common/memory.h"
#include "scheduler/search/search.h"
#include "scheduler/search/sieve.h"

// Unless one start's budget is more.
enum { STATES_A_SIEVE = 1 << 20 };
// A batch in which fewer than one in so many hold is followed by one so many times smaller.
enum { SHRINKING = 4 };

typedef struct {
    const Scenario *scenario;
    size_t index;
    double extent;
} Member;

typedef struct {
    size_t tried, held;
    bool ran_out;
} Yield;

static int compare_extents(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    return a->extent != b->extent ? (a->extent > b->extent) - (a->extent < b->extent)
                                  : (a->index > b->index) - (a->index < b->index);
}

static bool sieve_members(Ledger *self, const Member *members, size_t count, size_t budget,
                          Yield *yield, Error *error) {
    const Scenario **starts = allocate(count, sizeof(Scenario *));
    bool *holds = allocate(count, sizeof *holds);
    for (size_t i = 0; i < count; i++) {
        starts[i] = members[i].scenario;
    }
    size_t most = (size_t)lesser((double)budget * (double)count, STATES_A_SIEVE);
    Search search = ledger_search(self, self->open[members->index], larger_size(most, budget));
    search.ran_out = &yield->ran_out;
    yield->tried += count;
    Finding found;
    bool ok = sieve_starts(&search, starts, count, holds, &found, error);
    size_t before = yield->held;
    for (size_t i = 0; ok && i < count; i++) {
        if (holds[i]) {
            ledger_settle(self, members[i].index, CAUSE_NONE);
            yield->held++;
        }
    }
    ledger_count_work(self, &found);
    if (yield->held > before) {
        ledger_count_holding(self, &found);
    }
    free(starts);
    free(holds);
    return ok;
}

// Narrowest first.
static size_t gather(const Ledger *self, size_t first, uint64_t family, Member *members,
                     size_t *end) {
    size_t count = 0;
    for (*end = first; *end < self->open_count && count < self->batch; ++*end) {
        const Case *own = self->open[*end];
        if (own && own->family != family) {
            break;
        }
        if (own) {
            const Setup *setup = &own->scenario.setup;
            members[count++] =
                (Member){&own->scenario, *end, points_extent(setup->positions, setup->count)};
        }
    }
    qsort(members, count, sizeof *members, compare_extents);
    return count;
}

static bool sieve_by_yardstick(Ledger *self, const Member *members, size_t count, size_t budget,
                               Yield *yield, Error *error) {
    bool by_extent = count > 0 && start_yardstick(members[count - 1].scenario) > 0;
    bool ok = true;
    for (size_t at = 0, end = 0; ok && at < count; at = end) {
        while (end < count && (!by_extent || members[end].extent == members[at].extent)) {
            end++;
        }
        ok = end <= at + 1 || sieve_members(self, members + at, end - at, budget, yield, error);
    }
    return ok;
}

bool batch_sieve(Ledger *self, size_t first, size_t budget, size_t *end, Error *error) {
    Search search = ledger_search(self, self->open[first], budget);
    uint64_t family = self->open[first]->family;
    Member *members = allocate(self->batch, sizeof *members);
    bool ok = true;
    *end = first + 1;
    for (bool again = search_can_share(&search); ok && again;) {
        size_t count = gather(self, first, family, members, end);
        Yield yield = {0};
        ok = sieve_by_yardstick(self, members, count, budget, &yield, error);
        if (yield.ran_out || yield.held * SHRINKING < yield.tried) {
            self->batch = (count + SHRINKING - 1) / SHRINKING;
        } else if (yield.held > 0 && self->batch < MOST_OPEN) {
            self->batch = 2 * self->batch < MOST_OPEN ? 2 * self->batch : MOST_OPEN;
        }
        again = yield.ran_out;
    }
    free(members);
    return ok;
}
