//! Measuring time with few readings of the clock, which costs as much as an instruction does.
//!
//! A primitive can take any time, so it is timed by itself. The other instructions are all about as
//! quick: their time is pooled, and charged to one that is chosen at random.

use std::time::{Duration, Instant};

pub(super) struct Stopwatch {
    /// When the clock was last read; `None` while the program does not run.
    last_reading: Option<Instant>,
    reading_cost: Duration,
    pool: Duration,
    /// The time of the primitive that has run, or runs.
    primitive: Option<Duration>,
    instructions: u64,
    next_sample: u64,
    random_state: u64,
}

impl Stopwatch {
    /// The first so many instructions are timed one by one, so that a short run has no gaps.
    const EXACTLY_TIMED_INSTRUCTIONS: u64 = 100_000;

    pub fn new() -> Self {
        let costs = (0..200).map(|_| Instant::now().elapsed());
        Self {
            last_reading: None,
            reading_cost: costs.min().unwrap_or_default(),
            pool: Duration::ZERO,
            primitive: None,
            instructions: 0,
            next_sample: 0,
            random_state: 1,
        }
    }

    pub fn start(&mut self) {
        self.last_reading = Some(Instant::now());
    }

    pub fn stop(&mut self) {
        self.read();
        self.last_reading = None;
    }

    /// Times the rest of the current instruction by itself.
    pub fn begin_primitive(&mut self) {
        if self.primitive.is_none() {
            self.read();
            self.primitive = Some(Duration::ZERO);
        }
    }

    /// Answers the time to charge to the instruction that has just run, if any.
    #[inline]
    pub fn end_instruction(&mut self) -> Option<Duration> {
        self.instructions += 1;
        let is_drawn = self.instructions >= self.next_sample;
        if !is_drawn && self.primitive.is_none() {
            return None;
        }
        self.read();
        let mut time = self.primitive.take().unwrap_or_default();
        if is_drawn {
            time += std::mem::take(&mut self.pool);
            if self.instructions > Self::EXACTLY_TIMED_INSTRUCTIONS {
                // A fixed interval would keep meeting the same instruction of a loop.
                self.random_state = self
                    .random_state
                    .wrapping_mul(6_364_136_223_846_793_005)
                    .wrapping_add(1);
                self.next_sample = self.instructions + 1 + (self.random_state >> 58);
            }
        }
        Some(time)
    }

    fn read(&mut self) {
        if let Some(last) = &mut self.last_reading {
            let now = Instant::now();
            let lap = (now - std::mem::replace(last, now)).saturating_sub(self.reading_cost);
            *self.primitive.as_mut().unwrap_or(&mut self.pool) += lap;
        }
    }
}
