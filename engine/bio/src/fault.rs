//! What can go wrong at run time. A fault that has a [`Cause`] becomes an error value.

use solide_vm::{Breach, Fault, Objects, Trap};

macro_rules! causes {
    ($($cause:ident $number:literal $code:literal,)*) => {
        /// The causes of errors. Each is the number that an error of that cause has as its object.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Cause { $($cause = $number,)* }

        impl Cause {
            pub fn of(fault: &Fault) -> Option<Self> {
                match fault.code { $($code => Some(Self::$cause),)* _ => None }
            }

            fn code(self) -> &'static str {
                match self { $(Self::$cause => $code,)* }
            }
        }
    };
}

causes! {
    NoGlobal 1 "bio::no-global-variable",
    NoLocal 2 "bio::no-local-variable",
    BadType 3 "bio::bad-parameter-type",
    DifferentSizes 4 "bio::different-sizes",
    AlreadyAttached 6 "bio::already-attached",
    NotAttached 7 "bio::not-attached",
    OutOfBounds 8 "bio::out-of-bounds",
    DivisionByZero 9 "bio::division-by-zero",
    NegativeSize 10 "bio::negative-size",
    MinAboveMax 11 "bio::min-above-max",
    NoKey 12 "bio::no-key",
    TooFewElements 13 "bio::too-few-elements",
    StartAboveEnd 14 "bio::start-above-end",
    Conversion 15 "bio::conversion",
    Regex 16 "bio::regex",
    NoFunction 17 "bio::no-function",
    ObserverTakesMore 18 "bio::observer-takes-more",
    TooFewArguments 19 "bio::too-few-arguments",
    NoTrace 20 "bio::no-stack-trace",
    StackOverflow 21 "bio::stack-overflow",
    HeapOverflow 22 "bio::heap-overflow",
}

impl Cause {
    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.code(), 1, message)
    }

    #[cold]
    pub fn trap(self, message: impl Into<String>) -> Trap {
        self.fault(message).into()
    }
}

/// Ends the program, whatever observes errors.
pub fn fatal(code: &'static str, message: impl Into<String>) -> Fault {
    Fault::new(code, 1, message)
}

pub fn breached(objects: &Objects, breach: Breach) -> Fault {
    let code = match breach {
        Breach::Depth(_) => Cause::StackOverflow.code(),
        Breach::Memory(_) => Cause::HeapOverflow.code(),
        _ => "bio::machine",
    };
    Fault::of_breach(code, 1, objects, breach)
}
