// Three accounts go through a quarter of a year.
//
// Stop in Account.CloseMonth and step into MonthlyChange: each account reaches another override.
// In Account.Transfer, `refusal` refers to a variable of Main.
using System;

class Program {
    static void Main() {
        Account current = new CurrentAccount("Ada", 200m);
        Account savings = new SavingsAccount("Ada", 0.03m);
        Account student = new StudentAccount("Ben");
        Account[] accounts = { current, savings, student };

        for (int month = 1; month <= 3; month++) {
            current.Deposit(1200m);
            Refusal refusal;
            if (!Account.Transfer(current, savings, 500m * month, out refusal))
                Console.WriteLine("month {0}: nothing saved ({1})", month, refusal);
            if (!Account.Transfer(current, student, 320m, out refusal))
                Console.WriteLine("month {0}: no allowance ({1})", month, refusal);
            foreach (Account account in accounts) account.CloseMonth();
        }

        foreach (Account account in accounts) {
            Console.WriteLine();
            Console.WriteLine(account);
            foreach (Entry entry in account.Ledger) Console.WriteLine(entry);
        }
    }
}
