using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;

namespace Ovend.Control.Handlers;

/// <summary>Gives each reading its time, adds it to the log of the batch inside, and has the logs stored.</summary>
internal sealed class Readings
{
    private const long SaveEveryMs = 10_000;

    /// <summary>A sender that is set up wrongly repeats its fault every second. So many differing ones are answered in an hour.</summary>
    private const int RefusalsInAnHour = 100;

    private readonly PlantState state;
    private readonly HashSet<(string Oven, string Reason)> refused = [];
    private long refusedSince;

    public Readings(PlantState state, StoredPlant stored)
    {
        this.state = state;
        foreach (var known in stored.Readings)
        {
            var sensor = state.SensorOf(known.Oven);
            sensor.Latest = known.Latest;
            if (known.BatchId is { } id && state.FindBatch(id) is { } batch)
            {
                sensor.Log = new(batch);
                sensor.Log.Restore(known, [.. stored.Spans.Where(span => span.BatchId == id)]);
            }
        }
    }

    public Verdict Apply(ReadingHeard heard)
    {
        if (state.FindOven(heard.Oven) is not { } oven)
        {
            return Refuse(heard, Statuses.NoSuchOven(heard.Oven));
        }

        var sensor = state.SensorOf(oven.Id);
        var batch = state.BatchInside(oven);
        FollowBatch(oven.Id, sensor, batch);
        var ignored = TimeOf(heard, oven, sensor, batch) is { } at
            ? Add(oven.Id, sensor, batch, new(at, heard.Temperature))
            : "Its time is not known.";
        return heard.Fault is { } fault ? Refuse(heard, fault) : ignored is null ? Verdict.Accepted : Verdict.Ignored(ignored);
    }

    /// <summary>Ends the logs of batches that have left, and stores the others if it is time.</summary>
    public void Review()
    {
        var isDue = false;
        foreach (var (oven, sensor) in state.Sensors)
        {
            var batch = sensor.Log is null ? null : state.BatchInside(state.Oven(oven));
            FollowBatch(oven, sensor, batch);

            // After a crash the first reading of a backlog is then near enough to the last that was stored for no time to be lost.
            var everyMs = Math.Min(SaveEveryMs, batch?.GapMs / 2 ?? SaveEveryMs);
            isDue |= sensor.IsUnsaved
                && (sensor.Latest?.At - sensor.Saved.Latest >= everyMs || state.Clock.Passed(everyMs, sensor.Saved.At));
        }

        // All at once, so that many ovens share one write.
        foreach (var (oven, sensor) in state.Sensors.Where(pair => isDue && pair.Value.IsUnsaved))
        {
            Save(oven, sensor);
        }
    }

    /// <summary>The batch with the digest of all its readings so far, by which the journal seals them.</summary>
    public BatchRecord Sealed(BatchRecord batch)
    {
        if (state.LogOf(batch) is not { } log)
        {
            return batch;
        }

        log.Close(state.Record);
        Save(batch.Oven, state.SensorOf(batch.Oven));
        return batch with { ReadingsDigest = log.Digest };
    }

    /// <summary>By the daemon's clock. Null if it cannot be placed.</summary>
    private long? TimeOf(ReadingHeard heard, OvenRecord oven, Sensor sensor, BatchRecord? batch)
    {
        var isFresh = state.IsOnline && heard is { Delivery: Delivery.Live, Fault: null };
        if (heard.At is { } date)
        {
            var last = sensor.LastDated;
            if (last == new Reading(date, heard.Temperature))
            {
                return null;
            }

            // A recorder may have a clock of its own, and be right where the controller's is wrong.
            var at = Math.Abs(date - state.Now) <= ControllerClocks.NoiseMs ? date : date - oven.ClockAheadMs;
            var isReplayed = at > state.Now && date <= last?.At;
            sensor.LastDated = isReplayed ? last : new(date, heard.Temperature);
            sensor.IsBehind = isFresh && batch?.SinceCommandMs(at) < -ControllerClocks.NoiseMs;
            if (at <= state.Now)
            {
                return at;
            }

            isFresh &= !isReplayed;
        }

        // One that has waited somewhere proves no time. But if it shows an excursion, there was one.
        var isExcursion = Band.RegionOf(batch?.Band, heard.Temperature) != Region.Inside && heard.Delivery != Delivery.Retained;
        return isFresh || isExcursion ? state.Now : null;
    }

    /// <summary>Does it, or says why not.</summary>
    private string? Add(string oven, Sensor sensor, BatchRecord? batch, Reading reading)
    {
        var isLate = reading.At < sensor.Latest?.At && sensor.Latest?.At <= state.Now;
        if (!isLate)
        {
            (sensor.Latest, sensor.IsUnsaved) = (reading, true);
        }

        // A date in whole seconds may be just before the command that it followed.
        if (batch is null || batch.SinceCommandMs(reading.At) <= -1000)
        {
            return batch is null ? null : "It is dated before the batch's command.";
        }

        var log = sensor.Log ??= new(batch);
        var digest = log.Digest;
        if (!log.Add(reading with { At = Math.Max(0, batch.SinceCommandMs(reading.At)) }, state.Record))
        {
            return "It repeats what is known.";
        }

        (sensor.IsUnsaved, sensor.Judged) = (true, null);
        if (reading.At <= batch.DoneAt)
        {
            state.SessionOf(oven).ReadingsAwaitedFrom = null;
        }

        // A backlog is sent only once, and no later reading makes up for its end.
        sensor.Saved = isLate ? default : sensor.Saved;
        if (log.Digest != digest)
        {
            Save(oven, sensor);
        }

        return null;
    }

    private void FollowBatch(string oven, Sensor sensor, BatchRecord? inside)
    {
        if (sensor.Log is not { } log || log.BatchId == inside?.Id)
        {
            return;
        }

        // A withdrawn batch has readings from after its end.
        if (state.FindBatch(log.BatchId) is { } left && Sealed(left) is var after && after != left)
        {
            state.Put(after, "last readings");
        }

        sensor.Log = null;
        Save(oven, sensor);
    }

    private void Save(string oven, Sensor sensor)
    {
        var (log, latest) = (sensor.Log, sensor.Latest!.Value);
        var batch = log is null ? null : state.FindBatch(log.BatchId);
        (sensor.Saved, sensor.IsUnsaved) = ((state.Clock.Steady, latest.At), false);
        state.Record(new ReadingsNoted(new(oven, latest)
        {
            BatchId = log?.BatchId,
            Open = log?.Open,
            Digest = log?.Open?.DigestAfter(log.Digest) ?? log?.Digest,
            MeasuredMs = batch is { IsMeasured: true } ? log!.Stretches.Measure(batch.RunsUntil(state.Now)).InsideMs : null,
        }));
    }

    private Verdict Refuse(ReadingHeard heard, string reason)
    {
        if (state.Clock.Steady - refusedSince >= 3_600_000)
        {
            refusedSince = state.Clock.Steady;
            refused.Clear();
        }

        if (refused.Count >= RefusalsInAnHour || !refused.Add((heard.Oven, reason)))
        {
            return Verdict.Ignored(reason);
        }

        state.Send(new Receipt(heard.Oven, Verdict.Rejected(reason)));
        return Verdict.Rejected(reason);
    }
}
