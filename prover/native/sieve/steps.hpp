// The last stage for every prime. Included once for each instruction set.

// The k that are still possible for one equation: first, first + step, ..., up to the task's last.
struct Progression {
    u32 first, step;
};

// Finds every k of a progression with c a^k = 1 modulo l, and hands it to `Findings`. Equations
// wait until LANES of them need the same number of steps.
class Steps {
public:
    Steps(const SieveTask& task, Matcher& matcher, Findings& findings)
        : matcher_(matcher), findings_(findings), sequence_(task.sequence), last_(task.last),
          queues_(SCANS + Matcher::blocks(task.last - task.first) + 1) {}

    // a is a root of x^2 - x + n and c is the sequence's; or, for an inert l, a = n and c = n^2.
    JK_INLINE void solve(double l, double a, double c, Progression ks) {
        const u32 most = (last_ - ks.first) / ks.step, many = most >= SCANS * SCAN;
        const u32 size = std::min(most / SCAN, SCANS) + many * Matcher::blocks(most);  // no branch
        Queue& queue = queues_[size];
        const u32 i = queue.count++;
        queue.l.lane[i] = l, queue.a.lane[i] = a, queue.c.lane[i] = c;
        queue.first.lane[i] = ks.first, queue.step.lane[i] = ks.step;
        if (queue.count == LANES) run(size);
    }

    void finish() {
        for (u32 size = 0; size < queues_.size(); ++size) {
            Queue& queue = queues_[size];
            if (queue.count == 0) continue;
            for (Lanes* x : {&queue.l, &queue.a, &queue.c, &queue.first, &queue.step})
                std::fill(x->lane + queue.count, x->lane + LANES, x->lane[0]);
            run(size);
        }
    }

private:
    // Queue i < SCANS is for up to (i + 1) SCAN values of k, which are cheaper to try one by one.
    // Queue SCANS + i is for i blocks of baby steps.
    static constexpr u32 SCAN = 32, SCANS = 8;

    struct Queue {
        Lanes l, a, c, first, step;
        u32 count;

        i64 k(u32 lane, i64 t) const { return i64(first.lane[lane]) + i64(step.lane[lane]) * t; }
    };

    struct Report {
        Findings& findings;
        const Queue& queue;
        u32 lane;

        bool operator()(i64 giant, i64 baby) const {
            for (i64 t : {giant - baby, giant + baby})
                findings.suspect(queue.k(lane, t), u64(queue.l.lane[lane]));
            return true;
        }
    };

    void run(u32 size) {
        Queue& queue = queues_[size];
        size < SCANS ? scan(queue, (size + 1) * SCAN) : match(queue, size - SCANS);
        queue.count = 0;
    }

    // Tries k = first + t step for each t below `length`. The even and the odd t take turns, to
    // hide the latency of a product.
    void scan(const Queue& queue, u32 length) {
        const Field f(queue.l);
        const Pack a = f.residue(queue.a), g = f.power(a, Pack(queue.step)), square = f.times(g, g);
        Pack y[2] = {f.times(f.residue(queue.c), f.power(a, Pack(queue.first)))};
        y[1] = f.times(y[0], g);
        for (u32 t = 0; t < length; t += 2) JK_UNROLL for (u32 odd = 0; odd < 2; ++odd) {
            unsigned solved = 0;
            JK_EACH(i) solved |= bits(equal(y[odd].v[i], splat(1)));
            if (__builtin_expect(solved, 0)) report(queue, y[odd].lanes(), t + odd);
            y[odd] = f.times(y[odd], square);
        }
    }

    __attribute__((noinline, cold)) void report(const Queue& queue, const Lanes& y, u32 t) {
        for (u32 j = 0; j < queue.count; ++j)
            if (y.lane[j] == 1) findings_.suspect(queue.k(j, t), u64(queue.l.lane[j]));
    }

    void match(const Queue& queue, u32 blocks) {
        const Field f(queue.l);
        const int n = sequence_.n;
        const Pack over_n = f.in_base(n, f.half());
        Unit a{queue.a, 0}, c{queue.c, 0};
        JK_EACH(i) {
            const Mask inert = equal(c.x.v[i], splat(n * n));
            a.inverse.v[i] = choose(inert, splat(1), splat(1) - a.x.v[i]);
            c.inverse.v[i] = choose(inert, over_n.v[i], splat(sequence_.c / n));
        }
        a = {f.residue(a.x), f.times(a.inverse, over_n)};
        c = {f.residue(c.x), f.times(c.inverse, over_n)};
        const Exponent first(queue.first), step(queue.step);
        const Unit g{f.power(a.x, step), f.power(a.inverse, step)};
        const Unit y{f.times(c.x, f.power(a.x, first)),
                     f.times(c.inverse, f.power(a.inverse, first))};
        matcher_.walk(f, g, y, blocks);
        for (Report report{findings_, queue, 0}; report.lane < queue.count; ++report.lane)
            matcher_.match(report.lane, report);
    }

    Matcher& matcher_;
    Findings& findings_;
    const Sequence sequence_;
    u32 last_;
    std::vector<Queue> queues_;  // by size
};
