using Ovend.Control.Messages;
using Ovend.Control.Plans;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Planning;

namespace Ovend.Control.Tests;

/// <summary>The real state machine under a clock of its own, with the real solver answering each search at once.</summary>
internal sealed class TestPlant
{
    public const long Second = 1000;
    public const long Minute = 60 * Second;
    public const long Hour = 60 * Minute;
    public const long Start = 1_800_000_000_000;

    private readonly MemoryHistory history = new();
    private readonly Dictionary<string, OvenRecord> ovens = [];
    private readonly Dictionary<string, StockRecord> stocks = [];
    private readonly Dictionary<(string, string), Alarm> alarms = [];
    private readonly Dictionary<string, long> statusDates = [];
    private PlantStateMachine machine;
    private int starts;
    private long lastChangeAt;

    /// <param name="adjust">Changes the defaults: no settling, no silence alarm, and an oven "A" of capacity 3.</param>
    public TestPlant(Func<PlantOptions, PlantOptions>? adjust = null)
    {
        Options = new([new(new("A", 3))]) { SettleMs = 0, SilentAfterMs = 0, LookAhead = false };
        Restart(adjust);
        Apply(new WentOnline());
    }

    public PlantOptions Options { get; private set; }

    public long Now { get; private set; } = Start;

    public List<Outgoing> Sent { get; } = [];

    public List<Change> Changes { get; } = [];

    /// <summary>False leaves each search running, in <see cref="Searching"/>.</summary>
    public bool AnswersSearches { get; set; } = true;

    public bool DefersMessages => machine.DefersMessages;

    public PlanRequest? Searching { get; private set; }

    public bool WasAskedToFinish { get; private set; }

    public List<LoadCommand> Loads => [.. Sent.OfType<LoadCommand>()];

    public List<BatchRecord> Batches => [.. Loads.Select(load => load.Batch).DistinctBy(batch => batch.Id)];

    public List<string> Alarms => [.. alarms.Keys.Select(key => $"{key.Item1} {key.Item2}").Order(StringComparer.Ordinal)];

    public AdoptedPlan Plan => Sent.OfType<CurrentPlan>().Last().Plan;

    public long? NextWake => machine.NextWake;

    public static OvenOptions[] Ovens(params Oven[] ovens) => [.. ovens.Select(oven => new OvenOptions(oven))];

    public static Job Lot(string id, long hours = 24, long dueInHours = 1000) =>
        new(id, hours * Hour) { Due = Start + (dueInHours * Hour) };

    public Alarm Alarm(string code) => alarms.Values.Single(alarm => alarm.Code == code);

    public OvenRecord Oven(string id = "A") => ovens[id];

    public JobRecord Job(string id) => history.FindJob(id)!;

    /// <summary>Like <c>a pending, b held</c>.</summary>
    public string States => string.Join(", ", history.Jobs.OrderBy(job => job.Id).Select(job => $"{job.Id} {job.State.Name()}"));

    public NextBatch Next(string oven = "A") => Sent.OfType<NextBatch>().Last(next => next.Oven == oven);

    /// <summary>A new state machine from what the old one stored. It is offline until told otherwise.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(machine))]
    public void Restart(Func<PlantOptions, PlantOptions>? adjust = null)
    {
        Options = adjust?.Invoke(Options) ?? Options;
        var stored = new StoredPlant
        {
            Jobs = [.. history.Jobs.Where(job => !job.IsFinished)],
            Batches = [.. history.Batches.Where(batch => batch.IsLive)],
            Ovens = [.. ovens.Values],
            Stocks = [.. stocks.Values],
            Alarms = [.. alarms.Values],
            Readings = [.. Changes.OfType<ReadingsNoted>().Select(noted => noted.Readings).Reverse().DistinctBy(oven => oven.Oven)],
            Spans = [.. Changes.OfType<SpanClosed>().Select(closed => closed.Span)],
            StatusDates = statusDates,
            LastChangeAt = lastChangeAt,
            LastFloor = Changes.OfType<PlanChange>().LastOrDefault()?.Plan.Request.Options.Floor,
        };
        machine = new(Options, stored, history, $"run{++starts}");
        Keep(machine.Start(Now));
        Advance();
    }

    public Verdict Apply(PlantEvent happened)
    {
        var step = machine.Apply(happened, Now);
        Keep(step);
        Advance();
        return step.Verdict!;
    }

    public void Add(params Job[] jobs)
    {
        foreach (var job in jobs)
        {
            var step = machine.Apply(new JobArrived(job), Now);
            Assert.Equal(Verdict.Accepted, step.Verdict);
            Keep(step);
        }

        Advance();
    }

    public Verdict Say(ControllerState state, BatchRecord? batch = null, string oven = "A") =>
        Apply(new StatusHeard(batch?.Oven ?? oven, state) { BatchId = batch?.Id });

    public Verdict Ask(RequestAction action, string id) => Apply(new RequestMade(action, id));

    /// <summary>Adds the jobs, says idle, and gives the batch that is commanded.</summary>
    public BatchRecord Command(params Job[] jobs)
    {
        Add(jobs);
        var known = Batches.Count;
        Say(ControllerState.Idle);
        return Assert.Single(Batches[known..]);
    }

    public BatchRecord Run(params Job[] jobs)
    {
        var batch = Command(jobs);
        Say(ControllerState.Running, batch);
        return batch;
    }

    /// <summary>Lets time pass, waking the state machine only when it has asked to be woken.</summary>
    public void Pass(long ms)
    {
        var until = Now + ms;
        while (machine.NextWake is { } wake && wake <= until)
        {
            Assert.True(wake > Now, "The state machine asked to be woken in the past.");
            Now = wake;
            Advance();
        }

        Now = until;
    }

    public void SetClock(long byMs)
    {
        Now += byMs;
        Apply(new ClockSet(byMs));
    }

    /// <summary>Stops the daemon, and starts it again when its clock reads this much more.</summary>
    public void RestartAfter(long ms)
    {
        Now += ms;
        Restart();
        Apply(new WentOnline());
    }

    public void AnswerSearch() => Apply(Answer());

    private PlanFound Answer()
    {
        var request = Searching!;
        (Searching, WasAskedToFinish) = (null, false);
        return new(Planner.Plan(request, new() { Iterations = 20 }, CancellationToken.None));
    }

    private void Advance()
    {
        Keep(machine.Advance(Now));
        for (var round = 0; AnswersSearches && Searching is not null; round++)
        {
            Assert.True(round < 20, "The state machine searches without end.");
            Keep(machine.Apply(Answer(), Now));
            Keep(machine.Advance(Now));
        }
    }

    private void Keep(Step step)
    {
        history.Store(step);
        Sent.AddRange(step.Messages);
        Changes.AddRange(step.Changes);
        lastChangeAt = step.Changes.Count > 0 ? Now : lastChangeAt;
        (Searching, WasAskedToFinish) = (step.StartSearch ?? Searching, WasAskedToFinish || step.FinishSearch);
        foreach (var change in step.Changes)
        {
            switch (change)
            {
                case OvenChange { Oven: var oven }:
                    ovens[oven.Id] = oven;
                    break;
                case AlarmChange { Alarm: var alarm, IsActive: true }:
                    alarms.Add((alarm.Code, alarm.Subject), alarm);
                    break;
                case AlarmChange { Alarm: var alarm }:
                    Assert.True(alarms.Remove((alarm.Code, alarm.Subject)));
                    break;
                case StockChange { Stock: var stock }:
                    stocks[stock.Id] = stock;
                    break;
                case StatusDated dated:
                    statusDates[dated.Oven] = dated.At;
                    break;
            }
        }
    }
}
