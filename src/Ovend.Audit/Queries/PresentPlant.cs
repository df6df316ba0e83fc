using Ovend.Control.Handlers;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Storage.Tables;

namespace Ovend.Audit.Queries;

/// <summary>The plant as it stands, for the daemon's own handlers to judge on a copy. It needs its database to be open.</summary>
internal sealed class PresentPlant
{
    private readonly AuditDatabase database;
    private readonly PlantSnapshot snapshot;
    private readonly StoredPlan? plan;

    /// <param name="settings">For an empty queue, whose plan may be older than they are.</param>
    public PresentPlant(AuditDatabase database, PlantOptions? settings = null)
    {
        (this.database, snapshot) = (database, PlantSnapshot.Read(database, null));
        plan = snapshot.Planned.Count > 0 || settings is null ? StoredPlan.At(database, null) : null;
        var options = plan?.Options ?? settings ?? new([]);
        Options = options with { Floor = PlantSnapshot.WithStocks(options.Floor, snapshot.Plant.Stocks) };
    }

    public PlantOptions Options { get; }

    public JobRecord? FindJob(string id) => database.Journal.Jobs([id], Journal.Latest).FirstOrDefault();

    /// <summary>The queue as a plan would find it under these options.</summary>
    public WhatIf Under(PlantOptions options)
    {
        var (state, boards, availability) = Copy(options);
        Oven[] known = [.. snapshot.Ovens.Where(oven => !oven.Removed).Select(availability.Projected)];

        // Only the daemon knows every reason to doubt an oven, and its plan shows them.
        var usable = plan?.Request.Ovens.Select(oven => oven.Id) ?? availability.PlannedOvens().Select(oven => oven.Id);
        Oven[] ovens = [.. known.IntersectBy(usable, oven => oven.Id)];
        return new(options with { Floor = boards.PlannedFloor }, database.Now, availability.PlannedJobs(), ovens)
        {
            KnownOvens = known,
            Previous = snapshot.Planned,
            BoardsInUse = boards.ExpectedBack(),
            Pins = state.Ovens.Where(oven => oven.Pin.Count > 0).ToDictionary(oven => oven.Id, oven => oven.Pin),
        };
    }

    /// <summary>Why the daemon would reject this pin; null if it would take it.</summary>
    public string? WhyNotPin(string oven, IReadOnlyList<string> jobs)
    {
        var (state, _, availability) = Copy(Options);
        return state.FindOven(oven) is { Removed: false } record
            ? new Pins(state, availability).Pin(record, jobs)
            : $"There is no oven '{oven}'. Give an id from the settings.";
    }

    private (PlantState State, Boards Boards, Availability Availability) Copy(PlantOptions options)
    {
        var stored = snapshot.Plant with { Stocks = [], Batches = [.. snapshot.Plant.Batches.Select(batch => Unloaded(batch, options))] };
        var state = new PlantState(options, stored, new StateTables(database.Connection));
        state.Begin(database.Now);
        foreach (var alarm in stored.Alarms.Where(alarm => OvenWatch.Codes.Contains(alarm.Code)))
        {
            state.SessionOf(alarm.Subject).IsUnreliable = true;
        }

        var boards = new Boards(state);
        boards.Review();
        return (state, boards, new(state, boards));
    }

    /// <summary>A batch that would wait for someone comes out when the shifts of these options allow.</summary>
    private BatchRecord Unloaded(BatchRecord batch, PlantOptions options) =>
        options.Floor.Staffing != Options.Floor.Staffing
        && (batch.StartedAt ?? batch.CommandedAt) + batch.HandlingMs + batch.BurnMs is var burnEnd
            ? batch with { EndsAt = options.Staffed(Options.Staffed(burnEnd) == batch.EndsAt ? burnEnd : batch.EndsAt) }
            : batch;
}
