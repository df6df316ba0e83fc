using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;

namespace Ovend.Control.Handlers;

/// <summary>Brings the stored ovens and stocks into line with the settings, at a start and when those are read again.</summary>
internal sealed class SettingsChanges(PlantState state)
{
    /// <summary>Does it, or says why not.</summary>
    public string? Reload(SettingsRead? read)
    {
        if (read is null)
        {
            return "The daemon was not started from a settings file, so it has none to read again.";
        }

        if (read.Plant is not { } plant)
        {
            var message = $"The settings were not read again, and the earlier ones still hold. {read.Fault}";
            state.Alarms.Restate(AlarmCodes.SettingsRefused, SettingsRead.Subject, message);
            return read.Fault;
        }

        var before = state.Options.Floor;
        state.Configure(
            state.Configured with { Ovens = plant.Ovens, Floor = plant.Floor, Bands = plant.Bands, Objective = plant.Objective });
        state.Inputs.Changed("settings read again", ofQueue: true);
        TakeUp(before);
        return null;
    }

    /// <param name="before">The floor by whose shifts the ends of the running batches were worked out.</param>
    public void TakeUp(ShopFloor before)
    {
        state.Alarms.Clear(AlarmCodes.SettingsRefused, SettingsRead.Subject);
        foreach (var options in state.Options.Ovens)
        {
            TakeUp(options);
        }

        foreach (var oven in state.Ovens.ExceptBy(state.Options.Ovens.Select(oven => oven.Spec.Id), oven => oven.Id))
        {
            state.Put(oven with { Removed = true }, "removed");
            state.Alarms.Clear(AlarmCodes.OvenClock, oven.Id);
        }

        // A plan lacks the boards in doubt, so only these records tell the audit the whole stock.
        foreach (var kind in state.Configured.Floor.Boards.ExceptBy(state.Stocks.Select(stock => stock.Id), kind => kind.Id))
        {
            state.Put(new StockRecord(kind.Id, kind.Count, kind.Count), "added");
        }

        foreach (var stock in state.Stocks)
        {
            var count = state.Configured.Floor.Boards.FirstOrDefault(kind => kind.Id == stock.Id)?.Count ?? 0;
            if (count != stock.InSettings)
            {
                state.Put(new StockRecord(stock.Id, count, count), "settings changed");
            }
        }

        foreach (var batch in state.Ovens.Select(state.LiveBatch).OfType<BatchRecord>().Where(batch => batch.State == BatchStatus.Running))
        {
            MoveEnd(batch, state.Options with { Floor = before });
        }
    }

    private static bool AreAlike(Oven one, Oven other) =>
        one == other with { Families = one.Families, Downtime = one.Downtime }
        && (one.Families ?? []).SequenceEqual(other.Families ?? [])
        && one.Downtime.SequenceEqual(other.Downtime);

    /// <summary>With other shifts, someone may come for a batch sooner or later than was thought.</summary>
    private void MoveEnd(BatchRecord batch, PlantOptions before)
    {
        var leftMs = batch.BurnMs + Math.Max(batch.HandlingMs - batch.SinceStartMs(state.Now), -batch.Burn.Ms(state.Now));
        var timeUp = state.Now + Math.Max(0, leftMs);
        var end = state.Options.Staffed(before.Staffed(timeUp) == batch.EndsAt ? timeUp : batch.EndsAt);
        if (end != batch.EndsAt)
        {
            state.Put(batch with { EndsAt = end }, "end moved");
        }
    }

    private void TakeUp(OvenOptions options)
    {
        var (spec, isManual, isAdvised) = (options.Spec, options.IsManual, options.IsAdvised);
        if (state.FindOven(spec.Id) is not { } oven)
        {
            state.Put(new OvenRecord(spec, state.Now) { Family = spec.Family, IsManual = isManual, IsAdvised = isAdvised }, "added");
        }
        else if (oven.Removed || !AreAlike(oven.Spec, spec) || (oven.IsManual, oven.IsAdvised) != (isManual, isAdvised))
        {
            if (oven is { Removed: true, BatchId: null, StrayBatchId: null } || (oven.IsManual && !isManual))
            {
                // It has not been heard since, so its last idle says nothing.
                state.EndSession(oven.Id);
            }

            var family = spec.Family == oven.Spec.Family ? oven.Family : spec.Family;
            var changed = oven with { Spec = spec, Family = family, Removed = false, IsManual = isManual, IsAdvised = isAdvised };
            state.Put(changed, "settings changed");
        }
    }
}
