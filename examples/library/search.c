// Two robots that each go to the other: is there a schedule under which they never meet?
#include <conic_swarm.h>
#include <stdio.h>

static int chase(void *context, const cs_look *look, cs_move *move) {
    (void)context;
    move->to = look->points[1];
    return 0;
}

int main(void) {
    const char *keys[] = {"robots", "2", "faults", "0", "goal", "gather", "schedule", "ssync"};
    cs_job *job = cs_new(&(cs_hooks){.size = sizeof(cs_hooks), .decide = chase});
    for (int i = 0; i < 8; i += 2) {
        cs_set(job, keys[i], keys[i + 1]);
    }
    int status = cs_search(job);
    printf("status %d: %s%s\n", status, cs_result(job), cs_error(job));
    cs_free(job);
}
