// The last stage for every prime. Included once for each instruction set.

// The k that are still possible for one equation: first, first + step, ..., up to the task's last.
struct Progression {
    u32 first, step;
};

// Finds every k of a progression with c a^k = 1 modulo l, and hands it to `Findings`. Equations
// wait until LANES of them need the same number of steps.
class Steps {
public:
    Steps(const Task& task, Matcher& matcher, Findings& findings)
        : matcher_(matcher), findings_(findings), last_(task.last),
          queues_(Matcher::blocks(task.last - task.first) + 1) {}

    // a is a root of x^2 - x + 2 and c = -2; or, for an inert l, a = 2 and c = 4.
    JK_INLINE void solve(double l, double a, double c, Progression ks) {
        const u32 blocks = Matcher::blocks(last_ - ks.first, ks.step);
        Queue& queue = queues_[blocks];
        const u32 i = queue.count++;
        queue.l.lane[i] = l, queue.a.lane[i] = a, queue.c.lane[i] = c;
        queue.first.lane[i] = ks.first, queue.step.lane[i] = ks.step;
        if (queue.count == LANES) run(queue, blocks);
    }

    void finish() {
        for (u32 blocks = 1; blocks < queues_.size(); ++blocks) {
            Queue& queue = queues_[blocks];
            if (queue.count == 0) continue;
            for (Lanes* x : {&queue.l, &queue.a, &queue.c, &queue.first, &queue.step})
                std::fill(x->lane + queue.count, x->lane + LANES, x->lane[0]);
            run(queue, blocks);
        }
    }

private:
    struct Queue {
        Lanes l, a, c, first, step;
        u32 count;
    };

    struct Report {
        Findings& findings;
        const Queue& queue;
        u32 lane;

        bool operator()(i64 giant, i64 baby) const {
            const i64 first = i64(queue.first.lane[lane]), step = i64(queue.step.lane[lane]);
            for (i64 t : {giant - baby, giant + baby})
                findings.suspect(first + step * t, u64(queue.l.lane[lane]));
            return true;
        }
    };

    void run(Queue& queue, u32 blocks) {
        const Field f(queue.l);
        const Pack half = f.half();
        Unit a{queue.a, 0}, c{queue.c, 0};
        JK_EACH(i) {
            const Mask inert = equal(c.x.v[i], splat(4));
            a.inverse.v[i] = choose(inert, splat(1), splat(1) - a.x.v[i]);
            c.inverse.v[i] = choose(inert, half.v[i], splat(-1));
        }
        a = {f.residue(a.x), f.times(a.inverse, half)};
        c = {f.residue(c.x), f.times(c.inverse, half)};
        const Unit g{f.power(a.x, queue.step), f.power(a.inverse, queue.step)};
        const Unit y{f.times(c.x, f.power(a.x, queue.first)),
                     f.times(c.inverse, f.power(a.inverse, queue.first))};
        matcher_.walk(f, g, y, blocks);
        for (Report report{findings_, queue, 0}; report.lane < queue.count; ++report.lane)
            matcher_.match(report.lane, report);
        queue.count = 0;
    }

    Matcher& matcher_;
    Findings& findings_;
    u32 last_;
    std::vector<Queue> queues_;  // by blocks
};
