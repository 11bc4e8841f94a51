//! Says when a sample is due, and how long the program has run since the last one.
//!
//! Reading the clock costs as much as many instructions do. So a thread sets an alarm now and then,
//! and the time since the last sample is charged to the instruction that meets the alarm.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

pub(super) struct Stopwatch {
    signals: Arc<Signals>,
    /// The thread that sets the alarm. Without it the alarm stays set.
    ticker: Option<Thread>,
    samples: u64,
    /// When the clock was last read; `None` while the program does not run.
    last_reading: Option<Instant>,
    reading_cost: Duration,
    uncharged: Duration,
}

/// It has a cache line to itself, because the interpreter reads the alarm at every instruction.
#[repr(align(128))]
struct Signals {
    alarm: AtomicBool,
    /// Whether the program has stopped running since the ticker last looked.
    is_idle: AtomicBool,
}

impl Stopwatch {
    /// The first so many instructions are timed one by one, so that a short run has no gaps.
    const EXACT_SAMPLES: u64 = 100_000;
    const INTERVAL: Duration = Duration::from_micros(100);

    pub fn new() -> Self {
        let costs = (0..200).map(|_| Instant::now().elapsed());
        Self {
            signals: Arc::new(Signals {
                alarm: AtomicBool::new(true),
                is_idle: AtomicBool::new(true),
            }),
            ticker: None,
            samples: 0,
            last_reading: None,
            reading_cost: costs.min().unwrap_or_default(),
            uncharged: Duration::ZERO,
        }
    }

    pub fn alarm(&self) -> &AtomicBool {
        &self.signals.alarm
    }

    pub fn start(&mut self) {
        if let Some(ticker) = &self.ticker {
            self.signals.alarm.store(false, Ordering::Relaxed);
            self.signals.is_idle.store(false, Ordering::Relaxed);
            ticker.unpark();
        }
        self.last_reading = Some(Instant::now());
    }

    pub fn stop(&mut self) {
        if let Some(last) = self.last_reading.take() {
            self.uncharged += last.elapsed().saturating_sub(self.reading_cost);
        }
        self.signals.is_idle.store(true, Ordering::Relaxed);
    }

    /// Stops, and answers the running time since the last sample.
    pub fn sample(&mut self) -> Duration {
        self.stop();
        self.samples += 1;
        if self.samples == Self::EXACT_SAMPLES {
            let signals = Arc::downgrade(&self.signals);
            let ticker = thread::Builder::new().name("profiler".into());
            let ticker = ticker.spawn(move || Self::tick(&signals));
            self.ticker = ticker.ok().map(|ticker| ticker.thread().clone());
        }
        std::mem::take(&mut self.uncharged)
    }

    fn tick(signals: &Weak<Signals>) {
        loop {
            thread::sleep(Self::INTERVAL);
            let Some(signals) = signals.upgrade() else {
                return;
            };
            if signals.is_idle.load(Ordering::Relaxed) {
                drop(signals);
                thread::park();
            } else {
                signals.alarm.store(true, Ordering::Relaxed);
            }
        }
    }
}

impl Drop for Stopwatch {
    fn drop(&mut self) {
        self.ticker.iter().for_each(Thread::unpark);
    }
}
