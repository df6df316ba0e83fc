using Ovend.Control.Records;
using Ovend.Control.State;
using Ovend.Model;
using Ovend.Scheduling.Rules;

namespace Ovend.Control.Handlers;

/// <summary>The stock of boards, which of them are in the ovens, and when those are expected back.</summary>
internal sealed class Boards(PlantState state)
{
    /// <summary>By kind, those in an oven for which nobody can say when it will be unloaded.</summary>
    private Dictionary<string, int> inDoubt = [];

    /// <summary>The floor without the boards in doubt, so that no plan waits for them.</summary>
    public ShopFloor PlannedFloor => inDoubt.Count == 0 ? Floor : Floor with
    {
        Boards = [.. Floor.Boards.Select(kind => kind with { Count = Math.Max(0, kind.Count - inDoubt.GetValueOrDefault(kind.Id)) })],
    };

    private ShopFloor Floor => state.Options.Floor;

    /// <summary>Whether the boards are enough for these jobs together, once those that are expected back have come.</summary>
    public bool WillSuffice(IReadOnlyList<Job> jobs) => inDoubt.Count == 0 || Suffice(PlannedFloor, jobs, []);

    /// <summary>Whether enough for these jobs are in no oven now.</summary>
    public bool AreFree(IReadOnlyList<Job> jobs) => Floor.Boards.Count == 0 || Suffice(Floor, jobs, InOvens());

    /// <summary>All that are in the ovens, with no promise of their return.</summary>
    public List<BoardUse> InOvens() => Uses(_ => long.MaxValue);

    /// <summary>Those that are not in doubt, each until it is expected back.</summary>
    public List<BoardUse> ExpectedBack() => Uses(ReturnOf);

    /// <summary>Does it, or says why not.</summary>
    public string? SetStock(string id, int count)
    {
        if (state.Configured.Floor.Boards.FirstOrDefault(kind => kind.Id == id) is not { } configured)
        {
            return $"There is no board '{id}'. Give an id from the settings.";
        }

        state.Put(new StockRecord(id, count, configured.Count), "stock set");
        return null;
    }

    /// <summary>Frees the boards that have left their oven, and notes those that are in doubt.</summary>
    public void Review()
    {
        foreach (var oven in state.Ovens.Where(oven => oven.Boards.Count > 0))
        {
            // An oven that was removed is no longer heard. A job is back in the queue only when it is known to be out.
            var isEmpty = oven is { BatchId: null, StrayBatchId: null } && (oven.Removed || state.SessionOf(oven.Id).IsReady);
            List<JobBoards> kept = isEmpty ? [] : [.. oven.Boards.Where(held => state.FindPending(held.Job) is null)];
            if (kept.Count < oven.Boards.Count)
            {
                state.Put(oven with { Boards = kept }, "boards freed");
            }
        }

        if (Floor.Boards.Count + inDoubt.Count > 0)
        {
            var found = Uses(oven => ReturnOf(oven) is null ? long.MaxValue : null)
                .AggregateBy(use => use.Board, 0, (count, use) => count + use.Count).ToDictionary();
            if (found.Count != inDoubt.Count || found.Except(inDoubt).Any())
            {
                inDoubt = found;
                state.Inputs.Changed(found.Count > 0 ? "boards in doubt" : "boards no longer in doubt");
            }
        }
    }

    private bool Suffice(ShopFloor floor, IReadOnlyList<Job> jobs, List<BoardUse> inUse)
    {
        var rules = new FloorRules(floor, jobs);
        return new BoardLedger(rules, inUse).ShortageOf(rules.NeedsOf(jobs), state.Now, state.Now) is null;
    }

    private long? ReturnOf(OvenRecord oven) => state.SessionOf(oven.Id).IsUnreliable || (oven.IsOut && !(oven.Until > state.Now))
        ? null
        : state.Options.Staffed(state.BusyUntil(oven));

    /// <param name="until">Null leaves the oven out.</param>
    private List<BoardUse> Uses(Func<OvenRecord, long?> until) => Floor.Boards.Count == 0 ? [] :
    [
        .. state.Ovens.Where(oven => oven.Boards.Count > 0).SelectMany(oven => until(oven) is { } end
            ? oven.Boards.GroupBy(held => held.Board, (board, same) => new BoardUse(board, same.Sum(held => held.Count), state.Now, end))
            : []),
    ];
}
