// The twin of deltablue.lua.
using System;

enum Strength { Required, Preferred, StrongDefault, Normal, Weakest }

class List {
    object[] items = new object[4];
    int count;

    public int Count { get { return count; } }
    public object At(int index) { return items[index]; }

    public void Add(object item) {
        if (count == items.Length) {
            object[] larger = new object[2 * count];
            for (int i = 0; i < count; i++) larger[i] = items[i];
            items = larger;
        }
        items[count++] = item;
    }
}

class Variable {
    public int value, mark;
    public List constraints = new List();
    public Constraint source;
    public Strength walk = Strength.Weakest;
    public bool stay = true;

    public Variable(int value) { this.value = value; }

    public void Attach(Constraint constraint) { constraints.Add(constraint); }

    public void Detach(Constraint constraint) {
        List rest = new List();
        for (int i = 0; i < constraints.Count; i++) {
            object each = constraints.At(i);
            if (each != constraint) rest.Add(each);
        }
        constraints = rest;
        if (source == constraint) source = null;
    }

    public void AddConsumersTo(List list) {
        for (int i = 0; i < constraints.Count; i++) {
            Constraint each = (Constraint) constraints.At(i);
            if (each != source && each.satisfied) list.Add(each);
        }
    }
}

class Planner {
    static int lastMark;

    static int NewMark() { return ++lastMark; }

    static void Enforce(Constraint constraint) {
        int mark = NewMark();
        while (constraint != null) constraint = constraint.Satisfy(mark);
    }

    public static Constraint Install(Constraint constraint) {
        constraint.Attach();
        Enforce(constraint);
        return constraint;
    }

    public static void Propagate(Constraint constraint) {
        List todo = new List();
        todo.Add(constraint);
        for (int i = 0; i < todo.Count; i++) {
            Constraint each = (Constraint) todo.At(i);
            each.Recalculate();
            each.Output.AddConsumersTo(todo);
        }
    }

    public static void Retract(Constraint constraint) {
        bool satisfied = constraint.satisfied;
        Variable output = constraint.Output;
        constraint.satisfied = false;
        constraint.Detach();
        if (!satisfied) return;
        output.walk = Strength.Weakest;
        output.stay = true;
        List unsatisfied = new List(), todo = new List();
        todo.Add(output);
        for (int i = 0; i < todo.Count; i++) {
            Variable variable = (Variable) todo.At(i);
            for (int j = 0; j < variable.constraints.Count; j++) {
                Constraint each = (Constraint) variable.constraints.At(j);
                if (!each.satisfied) {
                    unsatisfied.Add(each);
                } else if (each != variable.source) {
                    each.Recalculate();
                    todo.Add(each.Output);
                }
            }
        }
        for (Strength strength = Strength.Required; strength <= Strength.Weakest; strength++) {
            for (int i = 0; i < unsatisfied.Count; i++) {
                Constraint each = (Constraint) unsatisfied.At(i);
                if (each.strength == strength) Enforce(each);
            }
        }
    }

    public static List Plan(Constraint edit) {
        int mark = NewMark();
        List plan = new List(), todo = new List();
        if (edit.satisfied) todo.Add(edit);
        for (int i = 0; i < todo.Count; i++) {
            Constraint each = (Constraint) todo.At(i);
            Variable output = each.Output;
            if (output.mark != mark && each.InputsKnown(mark)) {
                plan.Add(each);
                output.mark = mark;
                output.AddConsumersTo(todo);
            }
        }
        return plan;
    }
}

abstract class Constraint {
    public readonly Strength strength;
    public bool satisfied;

    protected Constraint(Strength strength) { this.strength = strength; }

    public abstract Variable Output { get; }
    public abstract void Attach();
    public abstract void Detach();
    public abstract bool InputsKnown(int mark);
    public abstract void Recalculate();
    public abstract void Execute();
    protected abstract void ChooseMethod(int mark);
    protected abstract void MarkInputs(int mark);

    // Returns the constraint that this one overrides, if any.
    public Constraint Satisfy(int mark) {
        ChooseMethod(mark);
        if (!satisfied) return null;
        MarkInputs(mark);
        Variable output = Output;
        Constraint overridden = output.source;
        if (overridden != null) overridden.satisfied = false;
        output.source = this;
        Planner.Propagate(this);
        output.mark = mark;
        return overridden;
    }
}

abstract class Unary : Constraint {
    readonly Variable variable;

    protected Unary(Variable variable, Strength strength) : base(strength) { this.variable = variable; }

    protected abstract bool IsInput { get; }
    public override Variable Output { get { return variable; } }
    public override void Attach() { variable.Attach(this); }
    public override void Detach() { variable.Detach(this); }
    public override bool InputsKnown(int mark) { return true; }
    public override void Execute() { }
    protected override void MarkInputs(int mark) { }

    protected override void ChooseMethod(int mark) {
        satisfied = variable.mark != mark && strength < variable.walk;
    }

    public override void Recalculate() {
        variable.walk = strength;
        variable.stay = !IsInput;
    }
}

class Stay : Unary {
    public Stay(Variable variable, Strength strength) : base(variable, strength) { }
    protected override bool IsInput { get { return false; } }
}

class Edit : Unary {
    public Edit(Variable variable, Strength strength) : base(variable, strength) { }
    protected override bool IsInput { get { return true; } }
}

abstract class Binary : Constraint {
    protected readonly Variable first, second;
    protected bool forward = true;

    protected Binary(Variable first, Variable second, Strength strength) : base(strength) {
        this.first = first;
        this.second = second;
    }

    protected Variable Input { get { return forward ? first : second; } }
    public override Variable Output { get { return forward ? second : first; } }
    protected virtual bool InputsStay { get { return Input.stay; } }
    protected override void MarkInputs(int mark) { Input.mark = mark; }

    public override void Attach() {
        first.Attach(this);
        second.Attach(this);
    }

    public override void Detach() {
        first.Detach(this);
        second.Detach(this);
    }

    protected override void ChooseMethod(int mark) {
        forward = first.mark == mark || (second.mark != mark && first.walk <= second.walk);
        Variable output = Output;
        satisfied = output.mark != mark && strength < output.walk;
    }

    public override bool InputsKnown(int mark) {
        Variable input = Input;
        return input.mark == mark || input.stay || input.source == null;
    }

    public override void Recalculate() {
        Variable output = Output;
        output.walk = (Strength) Math.Max((int) strength, (int) Input.walk);
        output.stay = InputsStay;
        if (output.stay) Execute();
    }
}

class Equality : Binary {
    public Equality(Variable first, Variable second, Strength strength) : base(first, second, strength) { }
    public override void Execute() { Output.value = Input.value; }
}

class Scale : Binary {
    readonly Variable factor, offset;

    public Scale(Variable first, Variable factor, Variable offset, Variable second, Strength strength)
        : base(first, second, strength) {
        this.factor = factor;
        this.offset = offset;
    }

    protected override bool InputsStay { get { return Input.stay && factor.stay && offset.stay; } }
    protected override void MarkInputs(int mark) { Input.mark = factor.mark = offset.mark = mark; }

    public override void Attach() {
        base.Attach();
        factor.Attach(this);
        offset.Attach(this);
    }

    public override void Detach() {
        base.Detach();
        factor.Detach(this);
        offset.Detach(this);
    }

    public override void Execute() {
        if (forward) second.value = first.value * factor.value + offset.value;
        else first.value = (second.value - offset.value) / factor.value;
    }
}

class Program {
    static void Execute(List plan) {
        for (int i = 0; i < plan.Count; i++) ((Constraint) plan.At(i)).Execute();
    }

    static void Change(Variable variable, int value) {
        Constraint edit = Planner.Install(new Edit(variable, Strength.Preferred));
        List plan = Planner.Plan(edit);
        for (int i = 0; i < 10; i++) {
            variable.value = value;
            Execute(plan);
        }
        Planner.Retract(edit);
    }

    static int Chain(int length) {
        Variable first = new Variable(0), last = first;
        for (int i = 0; i < length; i++) {
            Variable variable = new Variable(0);
            Planner.Install(new Equality(last, variable, Strength.Required));
            last = variable;
        }
        Planner.Install(new Stay(last, Strength.StrongDefault));
        Constraint edit = Planner.Install(new Edit(first, Strength.Preferred));
        List plan = Planner.Plan(edit);
        int sum = 0;
        for (int value = 1; value <= 100; value++) {
            first.value = value;
            Execute(plan);
            sum += last.value;
        }
        Planner.Retract(edit);
        return sum;
    }

    static int Total(Variable[] variables) {
        int sum = 0;
        foreach (Variable each in variables) sum += each.value;
        return sum;
    }

    static int Projection(int count) {
        Variable factor = new Variable(10), offset = new Variable(1000), origin = null, image = null;
        Variable[] images = new Variable[count];
        for (int i = 1; i <= count; i++) {
            origin = new Variable(i);
            images[i - 1] = image = new Variable(i);
            Planner.Install(new Stay(origin, Strength.Normal));
            Planner.Install(new Scale(origin, factor, offset, image, Strength.Required));
        }
        Change(origin, 17);
        int sum = image.value;
        Change(image, 1050);
        sum += origin.value;
        Change(factor, 5);
        sum += Total(images);
        Change(offset, 2000);
        return sum + Total(images);
    }

    static void Main() {
        int rounds = int.Parse(Console.ReadLine());
        int sum = 0;
        for (int i = 0; i < rounds; i++) sum += Chain(100) + Projection(100);
        Console.WriteLine(sum);
    }
}
