//! The numbers by which a client names things while the program is stopped.

/// Things by number. No number is given twice, so a number from an earlier stop is known to be
/// stale.
pub(super) struct Handles<T> {
    expired: usize,
    live: Vec<T>,
}

impl<T> Default for Handles<T> {
    fn default() -> Self {
        Self {
            expired: 0,
            live: Vec::new(),
        }
    }
}

impl<T> Handles<T> {
    pub fn add(&mut self, thing: T) -> usize {
        self.live.push(thing);
        self.expired + self.live.len()
    }

    pub fn get(&mut self, number: usize) -> Result<&mut T, String> {
        match number.checked_sub(self.expired + 1) {
            None if number > 0 => Err(format!(
                "the reference {number} is stale: the program has moved since"
            )),
            index => index
                .and_then(|index| self.live.get_mut(index))
                .ok_or_else(|| format!("there is no reference {number}")),
        }
    }

    pub fn expire(&mut self) {
        self.expired += self.live.drain(..).len();
    }
}
