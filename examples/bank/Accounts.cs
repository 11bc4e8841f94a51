using System;

enum Refusal { None, NotPositive, NotCovered }

abstract class Account {
    static int lastNumber = 100;

    public readonly int Number = ++lastNumber;
    public readonly Ledger Ledger = new Ledger();
    readonly string owner;
    decimal balance;

    protected Account(string owner) { this.owner = owner; }

    public decimal Balance { get { return balance; } }

    // How much can be taken out.
    public virtual decimal Available { get { return balance; } }

    // Interest if it is positive, and else a fee.
    protected abstract decimal MonthlyChange();

    public void Deposit(decimal amount) { Book(Reason.Deposit, amount); }

    public void CloseMonth() {
        decimal change = Math.Round(MonthlyChange(), 2);
        if (change != 0) Book(change > 0 ? Reason.Interest : Reason.Fee, change);
    }

    public static bool Transfer(Account from, Account to, decimal amount, out Refusal refusal) {
        if (amount <= 0) refusal = Refusal.NotPositive;
        else if (amount > from.Available) refusal = Refusal.NotCovered;
        else {
            refusal = Refusal.None;
            from.Book(Reason.Transfer, -amount);
            to.Book(Reason.Transfer, amount);
        }
        return refusal == Refusal.None;
    }

    void Book(Reason reason, decimal amount) {
        balance += amount;
        Ledger.Add(reason, amount);
    }

    public override string ToString() {
        return string.Format("{0} {1} of {2}: {3:N2}", base.ToString(), Number, owner, balance);
    }
}

class SavingsAccount : Account {
    readonly decimal yearlyRate;

    public SavingsAccount(string owner, decimal yearlyRate) : base(owner) {
        this.yearlyRate = yearlyRate;
    }

    protected override decimal MonthlyChange() { return Balance * yearlyRate / 12; }
}

class CurrentAccount : Account {
    protected const decimal Fee = 2.50m;
    readonly decimal overdraft;

    public CurrentAccount(string owner, decimal overdraft) : base(owner) {
        this.overdraft = overdraft;
    }

    public override decimal Available { get { return base.Available + overdraft; } }

    protected override decimal MonthlyChange() { return Math.Min(Balance, 0) * 0.015m - Fee; }
}

class StudentAccount : CurrentAccount {
    public StudentAccount(string owner) : base(owner, 0) { }

    protected override decimal MonthlyChange() { return base.MonthlyChange() + Fee; }
}
