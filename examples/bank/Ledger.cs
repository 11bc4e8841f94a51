using System;

enum Reason { Deposit, Transfer, Interest, Fee }

class Entry {
    public readonly Reason Reason;
    public readonly decimal Amount;
    public Entry Next;

    public Entry(Reason reason, decimal amount) {
        Reason = reason;
        Amount = amount;
    }

    public override string ToString() { return string.Format("  {0,-9}{1,10:N2}", Reason, Amount); }
}

// A linked list that foreach can walk, because it has GetEnumerator.
class Ledger {
    Entry first, last;

    public void Add(Reason reason, decimal amount) {
        Entry entry = new Entry(reason, amount);
        if (first == null) first = entry;
        else last.Next = entry;
        last = entry;
    }

    public Cursor GetEnumerator() { return new Cursor(first); }
}

class Cursor {
    Entry current, next;

    public Cursor(Entry first) { next = first; }

    public Entry Current { get { return current; } }

    public bool MoveNext() {
        current = next;
        if (current == null) return false;
        next = current.Next;
        return true;
    }
}
