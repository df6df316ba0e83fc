using System.Diagnostics.CodeAnalysis;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Model;

namespace Ovend.Control.State;

/// <summary>All that is unfinished in the plant. Every change goes through here, so that none is made without being recorded.</summary>
internal sealed class PlantState
{
    /// <summary>An oven that has not said idle is never taken to be as soon free as one that has.</summary>
    private const long NotYetIdleMs = 1000;

    private readonly Dictionary<string, JobRecord> jobs = [];
    private readonly Dictionary<string, JobRecord> pending = [];
    private readonly Dictionary<string, JobRecord> notUnloaded = [];
    private readonly Dictionary<Hold, int> holdCounts = [];
    private readonly Dictionary<string, BatchRecord> batches;
    private readonly SortedDictionary<string, OvenRecord> ovens = new(StringComparer.Ordinal);
    private readonly Dictionary<string, StockRecord> stocks;
    private readonly Dictionary<string, ControllerSession> sessions = [];
    private readonly Dictionary<string, Sensor> sensors = [];
    private readonly Dictionary<string, long> statusDates;
    private Dictionary<string, OvenOptions> ovenOptions;

    public PlantState(PlantOptions options, StoredPlant stored, IPlantHistory history)
    {
        (History, OfflineSince) = (history, stored.LastChangeAt);
        Alarms = new(this, stored.Alarms);
        RecentArrivals = new(stored.RecentArrivals);
        stocks = stored.Stocks.ToDictionary(stock => stock.Id);
        Configure(options);
        batches = stored.Batches.ToDictionary(batch => batch.Id);
        statusDates = new(stored.StatusDates);
        foreach (var job in stored.Jobs)
        {
            Index(null, job);
        }

        foreach (var oven in stored.Ovens)
        {
            ovens.Add(oven.Id, oven);
        }
    }

    /// <summary>As the settings have them.</summary>
    public PlantOptions Configured { get; private set; }

    /// <summary>The same, with the stocks of boards that requests have set.</summary>
    public PlantOptions Options { get; private set; }

    public IReadOnlyList<Oven> ConfiguredOvens { get; private set; }

    public IPlantHistory History { get; }

    public PlantClock Clock { get; } = new();

    public long Now => Clock.Now;

    public AlarmBoard Alarms { get; }

    public ArrivalLog RecentArrivals { get; }

    public PlanInputs Inputs { get; } = new();

    public bool IsOnline { get; private set; }

    /// <summary>The last time at which the daemon is known to have been listening.</summary>
    public long OfflineSince { get; private set; }

    public Step Step { get; private set; } = new();

    /// <summary>Every job that waits or is in a batch.</summary>
    public IEnumerable<JobRecord> Jobs => jobs.Values.Where(job => job.IsUnderWay);

    /// <summary>The pending jobs, but for those that are still in the oven that aborted them.</summary>
    public Dictionary<string, JobRecord>.ValueCollection Pending => pending.Values;

    public int WaitingCount { get; private set; }

    /// <summary>A copy, in order of id, so that a handler can change them as it goes.</summary>
    public OvenRecord[] Ovens => [.. ovens.Values];

    /// <summary>A copy, like <see cref="Ovens"/>.</summary>
    public StockRecord[] Stocks => [.. stocks.Values];

    /// <summary>By oven.</summary>
    public IReadOnlyDictionary<string, Sensor> Sensors => sensors;

    [MemberNotNull(nameof(Configured), nameof(Options), nameof(ConfiguredOvens), nameof(ovenOptions))]
    public void Configure(PlantOptions options)
    {
        var boards = options.Floor.Boards.Select(kind => stocks.TryGetValue(kind.Id, out var set) ? kind with { Count = set.Count } : kind);
        (Configured, ConfiguredOvens) = (options, [.. options.Ovens.Select(oven => oven.Spec)]);
        Options = stocks.Count == 0 ? options : options with { Floor = options.Floor with { Boards = [.. boards] } };
        ovenOptions = options.Ovens.ToDictionary(oven => oven.Spec.Id);
    }

    public void Begin(long now) => Clock.Now = now;

    /// <summary>Hands over the step. What it finished is the history's to answer for from now on.</summary>
    public Step End(Verdict? verdict)
    {
        var ended = Step;
        (Step, ended.Verdict) = (new(), verdict);
        foreach (var change in ended.Changes)
        {
            switch (change)
            {
                case JobChange { Job.Id: var id } when jobs.GetValueOrDefault(id) is { IsUnderWay: false }:
                    jobs.Remove(id);
                    break;
                case BatchChange { Batch.Id: var id } when batches.GetValueOrDefault(id) is { IsLive: false }:
                    batches.Remove(id);
                    break;
            }
        }

        return ended;
    }

    /// <summary>Forgets what every controller has said so far, but for the outcomes of running batches that are still ambiguous.</summary>
    public void SetOnline(bool online)
    {
        var ambiguous = sessions.Values.Select(session => session.AmbiguousOutcome).OfType<StatusHeard>()
            .Where(outcome => LiveBatch(Oven(outcome.Oven)) is { State: BatchStatus.Running }).ToList();
        (IsOnline, OfflineSince) = (online, IsOnline ? Now : OfflineSince);
        sessions.Clear();
        foreach (var outcome in ambiguous)
        {
            sessions[outcome.Oven] = new(Clock.Steady) { AmbiguousOutcome = outcome, GraceFrom = Clock.Steady };
        }

        Inputs.Changed(online ? "connected" : "disconnected");
    }

    public JobRecord? FindJob(string id) => jobs.GetValueOrDefault(id) ?? History.FindJob(id);

    public JobRecord? FindPending(string id) => pending.GetValueOrDefault(id);

    public BatchRecord? FindBatch(string id) => batches.GetValueOrDefault(id) ?? History.FindBatch(id);

    public OvenRecord? FindOven(string id) => ovens.GetValueOrDefault(id);

    public OvenRecord Oven(string id) => ovens[id];

    public OvenOptions OptionsOf(OvenRecord oven) => ovenOptions.GetValueOrDefault(oven.Id) ?? new(oven.Spec);

    public BatchRecord? LiveBatch(OvenRecord oven) => oven.BatchId is { } id ? batches[id] : null;

    /// <summary>Its live batch, or a withdrawn one that it may still have.</summary>
    public BatchRecord? BatchInside(OvenRecord oven) => LiveBatch(oven)
        ?? (oven.StrayBatchId is { } id && FindBatch(id) is { State: BatchStatus.Withdrawn, IsOut: false } batch && batch.Oven == oven.Id
            ? batch
            : null);

    public ControllerSession SessionOf(string oven) =>
        sessions.TryGetValue(oven, out var session) ? session : sessions[oven] = new(Clock.Steady);

    public Sensor SensorOf(string oven) => sensors.TryGetValue(oven, out var sensor) ? sensor : sensors[oven] = new();

    /// <summary>Null if it has had no reading.</summary>
    public TemperatureLog? LogOf(BatchRecord batch) =>
        sensors.GetValueOrDefault(batch.Oven)?.Log is { } log && log.BatchId == batch.Id ? log : null;

    public void EndSession(string oven) => sessions.Remove(oven);

    /// <summary>The soonest that an oven which has not said idle is expected to.</summary>
    public long BusyUntil(OvenRecord oven) =>
        Math.Max(Math.Max(LiveBatch(oven)?.EndsAt ?? 0, oven.StrayEndsAt ?? 0), Math.Max(oven.Until ?? 0, Now + NotYetIdleMs));

    /// <summary>The jobs that a live batch still has.</summary>
    public List<JobRecord> JobsIn(BatchRecord batch) => [.. batch.JobsInside.Select(id => jobs[id])];

    /// <summary>The same for any batch. Those of a finished one may have moved on since.</summary>
    public List<JobRecord> JobsOf(BatchRecord batch) => FindJobs(batch.JobsInside);

    /// <summary>The id of a split lot gives all its parts, since any of them may be meant.</summary>
    public List<JobRecord> FindJobs(IEnumerable<string> ids) =>
        [.. ids.Select(FindJob).OfType<JobRecord>().SelectMany(PartsOf).DistinctBy(job => job.Id)];

    /// <summary>A job that was not split is its own one part.</summary>
    public List<JobRecord> PartsOf(JobRecord lot) => lot.Parts == 0 ? [lot] : [.. lot.PartIds.Select(id => FindJob(id)!)];

    /// <summary>The aborted jobs that wait for this oven to be empty.</summary>
    public List<JobRecord> NotUnloaded(string oven) => [.. notUnloaded.Values.Where(job => job.InOven == oven)];

    public bool HasJobsUnder(Hold hold) => holdCounts.ContainsKey(hold);

    public long? StatusDate(string oven) => statusDates.TryGetValue(oven, out var at) ? at : null;

    public void SetStatusDate(string oven, long at)
    {
        statusDates[oven] = at;
        Record(new StatusDated(oven, at));
    }

    public void Record(Change change) => Step.Changes.Add(change);

    public void Send(Outgoing message) => Step.Messages.Add(message);

    /// <summary>Tells its oven not to run it, unless that takes no commands.</summary>
    public void Cancel(BatchRecord batch)
    {
        if (!batch.IsOwn)
        {
            Send(new CancelCommand(batch));
        }
    }

    /// <param name="old">What it replaces; null for a new job.</param>
    public void Put(JobRecord? old, JobRecord job, string cause, string? newContent = null)
    {
        Index(old, job);
        Record(new JobChange(job, cause, newContent));
        if (old?.State != job.State)
        {
            Send(new JobEvent(job, old?.State, cause));
        }

        // A command takes its jobs off the head of the plan, and the rest of that plan still stands.
        var wasOrIsPending = old?.State == JobState.Pending || job.State == JobState.Pending;
        Inputs.Changed($"job {job.Id} {cause}", ofQueue: wasOrIsPending && job.State != JobState.Commanded);
        if (old?.Hold is { Subject: { } subject } hold && !holdCounts.ContainsKey(hold))
        {
            Alarms.Clear(hold.Cause, subject);
        }
    }

    public void Put(BatchRecord batch, string cause)
    {
        batches[batch.Id] = batch;
        Record(new BatchChange(batch, cause));
        Inputs.Changed($"batch {batch.Id} {cause}");
    }

    public void Put(OvenRecord oven, string cause)
    {
        if (oven != FindOven(oven.Id))
        {
            ovens[oven.Id] = oven;
            Record(new OvenChange(oven, cause));
            Inputs.Changed($"oven {oven.Id} {cause}");
        }
    }

    public void Put(StockRecord stock, string cause)
    {
        stocks[stock.Id] = stock;
        Configure(Configured);
        Record(new StockChange(stock, cause));
        Inputs.Changed($"boards {stock.Id} {cause}", ofQueue: true);
    }

    /// <summary>The oven may have stopped unseen, so time alone can no longer show that its batch is done.</summary>
    public void NoteOutage(OvenRecord oven)
    {
        if (LiveBatch(oven) is { State: BatchStatus.Running, HadOutage: false } batch)
        {
            Put(batch with { HadOutage = true }, "outage");
        }
    }

    public void Hold(JobRecord job, Hold hold) => Hold(job, job, hold);

    public void Hold(JobRecord? old, JobRecord job, Hold hold, string? newContent = null) =>
        Put(old, job with { State = JobState.Held, Hold = hold, InOven = null }, $"held: {hold.Cause}", newContent);

    private void Index(JobRecord? old, JobRecord job)
    {
        jobs[job.Id] = job;
        pending.Remove(job.Id);
        notUnloaded.Remove(job.Id);
        if (job.State == JobState.Pending)
        {
            (job.IsQueued ? pending : notUnloaded).Add(job.Id, job);
        }

        WaitingCount += (job.IsWaiting ? 1 : 0) - (old is { IsWaiting: true } ? 1 : 0);
        if (job.Hold is { } hold)
        {
            holdCounts[hold] = holdCounts.GetValueOrDefault(hold) + 1;
        }

        if (old?.Hold is { } lifted && --holdCounts[lifted] == 0)
        {
            holdCounts.Remove(lifted);
        }
    }
}
