// The twin of richards.lua.
using System;

enum Id { Idler, Worker, HandlerA, HandlerB, DeviceA, DeviceB }

class Packet {
    public const int DataSize = 4;
    public Packet link;
    public Id id;
    public readonly bool isWork;
    public int datum;
    public readonly int[] data = new int[DataSize];

    public Packet(Packet link, Id id, bool isWork) {
        this.link = link;
        this.id = id;
        this.isWork = isWork;
    }

    public Packet AppendTo(Packet queue) {
        link = null;
        if (queue == null) return this;
        Packet last = queue;
        while (last.link != null) last = last.link;
        last.link = this;
        return queue;
    }
}

class Scheduler {
    public readonly Task[] tasks = new Task[6];
    public int sent, holds;
    Task first;

    public void Install(Task task, Id id, int priority, Packet queue) {
        task.scheduler = this;
        task.link = first;
        task.id = id;
        task.priority = priority;
        task.queue = queue;
        task.pending = queue != null;
        task.waiting = id != Id.Idler;
        tasks[(int) id] = first = task;
    }

    public void Run() {
        Task task = first;
        while (task != null) task = task.IsBlocked ? task.link : task.Run();
    }
}

abstract class Task {
    public Scheduler scheduler;
    public Task link;
    public Id id;
    public int priority;
    public Packet queue;
    public bool pending, waiting, holding;

    public bool IsBlocked { get { return holding || (waiting && !pending); } }

    protected abstract Task Step(Packet packet);

    public Task Run() {
        Packet packet = null;
        if (waiting) {
            packet = queue;
            queue = packet.link;
            pending = queue != null;
            waiting = false;
        }
        return Step(packet);
    }

    protected Task Wait() {
        waiting = true;
        return this;
    }

    protected Task Hold() {
        scheduler.holds++;
        holding = true;
        return link;
    }

    protected Task Release(Id id) {
        Task other = scheduler.tasks[(int) id];
        other.holding = false;
        return other.priority > priority ? other : this;
    }

    protected Task Send(Packet packet) {
        Task other = scheduler.tasks[(int) packet.id];
        scheduler.sent++;
        packet.id = id;
        other.queue = packet.AppendTo(other.queue);
        if (other.pending) return this;
        other.pending = true;
        return other.priority > priority ? other : this;
    }
}

class Idler : Task {
    int count, seed = 1;

    public Idler(int count) { this.count = count; }

    protected override Task Step(Packet packet) {
        count--;
        if (count == 0) return Hold();
        seed = seed * 75 % 65537;
        return Release(seed % 2 == 0 ? Id.DeviceA : Id.DeviceB);
    }
}

class Worker : Task {
    Id handler = Id.HandlerA;
    int letter;

    protected override Task Step(Packet packet) {
        if (packet == null) return Wait();
        handler = handler == Id.HandlerA ? Id.HandlerB : Id.HandlerA;
        packet.id = handler;
        packet.datum = 0;
        for (int i = 0; i < Packet.DataSize; i++) {
            letter = letter % 26 + 1;
            packet.data[i] = letter;
        }
        return Send(packet);
    }
}

class Handler : Task {
    Packet jobs, carriers;

    protected override Task Step(Packet packet) {
        if (packet != null) {
            if (packet.isWork) jobs = packet.AppendTo(jobs);
            else carriers = packet.AppendTo(carriers);
        }
        Packet job = jobs;
        if (job == null) return Wait();
        if (job.datum == Packet.DataSize) {
            jobs = job.link;
            return Send(job);
        }
        Packet carrier = carriers;
        if (carrier == null) return Wait();
        carriers = carrier.link;
        carrier.datum = job.data[job.datum++];
        return Send(carrier);
    }
}

class Device : Task {
    Packet held;

    protected override Task Step(Packet packet) {
        if (packet != null) {
            held = packet;
            return Hold();
        }
        if (held == null) return Wait();
        packet = held;
        held = null;
        return Send(packet);
    }
}

class Program {
    static Packet Packets(int count, Id id, bool isWork) {
        Packet queue = null;
        for (int i = 0; i < count; i++) queue = new Packet(queue, id, isWork);
        return queue;
    }

    static void Main() {
        Scheduler scheduler = new Scheduler();
        scheduler.Install(new Idler(int.Parse(Console.ReadLine())), Id.Idler, 0, null);
        scheduler.Install(new Worker(), Id.Worker, 1000, Packets(2, Id.Worker, true));
        scheduler.Install(new Handler(), Id.HandlerA, 2000, Packets(3, Id.DeviceA, false));
        scheduler.Install(new Handler(), Id.HandlerB, 3000, Packets(3, Id.DeviceB, false));
        scheduler.Install(new Device(), Id.DeviceA, 4000, null);
        scheduler.Install(new Device(), Id.DeviceB, 5000, null);
        scheduler.Run();
        Console.WriteLine(scheduler.sent);
        Console.WriteLine(scheduler.holds);
    }
}
