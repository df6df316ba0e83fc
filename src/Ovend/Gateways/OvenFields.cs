using System.Text.Json.Nodes;
using Ovend.Control.Messages;
using Ovend.Control.Records;
using Ovend.Controllers;
using Ovend.Formats.Values;

namespace Ovend.Gateways;

/// <summary>One field of a status or a reading, as a gateway gave it.</summary>
/// <param name="Source">Tells apart the tags or metrics of one oven. Several may give the state, or some jobs each.</param>
/// <param name="Field">As a status would name it.</param>
/// <param name="Value">Null if its quality is bad.</param>
/// <param name="At">Its date, if it has one.</param>
internal sealed record FieldValue(int Source, string Field, JsonNode? Value, JsonNode? At = null)
{
    /// <summary>Its source stands for one state alone.</summary>
    public bool IsBit { get; init; }
}

/// <summary>
/// Puts an oven's statuses together from fields that come one at a time. Only a change of the state is news of an outcome, and
/// nothing that was said of one batch is passed on with the next.
/// </summary>
/// <param name="fields">All that its gateway gives.</param>
internal sealed class OvenFields(string oven, Times times, IEnumerable<string> fields)
{
    public const string Jobs = "jobs";

    private const string State = "state";
    private const string Temperature = "temperature";
    private const string EndsAt = "endsAt";
    private const string Credit = "credit";
    private const string Burn = "burn";

    private readonly HashSet<string?> given = [.. fields.Select(StatusReader.FieldOf)];
    private readonly SortedDictionary<int, Known> known = [];

    /// <summary>By source, whether a bit was set when it was last read well.</summary>
    private readonly Dictionary<int, bool> bits = [];
    private readonly Lock gate = new();
    private (ControllerState Word, Delivery Delivery)? state;
    private bool hasSeenStart;

    /// <summary>The names that the settings may use, among others.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [State, "batchId", Jobs, "at", EndsAt, "until", "creditSeconds", "burnSeconds", Temperature];

    private bool IsBusy => state?.Word is ControllerState.Loading or ControllerState.Running;

    public static bool IsField(string name) => Names.Select(StatusReader.FieldOf).Contains(StatusReader.FieldOf(name));

    /// <param name="values">Those of one message, in its order.</param>
    public List<PlantEvent> Apply(IReadOnlyList<FieldValue> values, Delivery delivery)
    {
        var byField = values.ToLookup(value => StatusReader.FieldOf(value.Field));
        List<PlantEvent> events = [.. byField[Temperature].SelectMany(value => ReadReading(value, delivery))];
        lock (gate)
        {
            List<FieldValue> details = [.. values.Except(byField[Temperature]).Except(byField[State]).Where(value => !IsReset(value))];
            var hasChanged = details.ConvertAll(value => Keep(value, delivery)).Contains(true);
            var before = events.Count;
            events.AddRange(ApplyStates(byField[State], delivery, details));
            if (delivery == Delivery.Live && state?.Word.IsOutcome() == true)
            {
                // A done bit beside an idle is the earlier of the two, whatever their order.
                events.AddRange(ApplyStates(byField[State].Reverse().DistinctBy(value => value.Source), delivery, details));
            }

            // Never an idle, which only the oven itself can make fresh.
            var isCount = state is var (word, _) && byField[CountOf(word)].Any(details.Contains);
            if (events.Count == before && state is var (last, told) && (isCount || (hasChanged && (IsBusy || last.IsOutage()))))
            {
                events.Add(Status(last, null, (Delivery)Math.Max((int)told, (int)delivery), details));
            }
            else if (events.Count == before && delivery == Delivery.Live && values.Any(value => value.Value is not null))
            {
                events.Add(new SignOfLife(oven));
            }
        }

        return events;
    }

    public void ForgetState()
    {
        lock (gate)
        {
            (state, hasSeenStart) = (null, false);
            known.Where(pair => pair.Value.Field == State).ToList().ForEach(pair => known.Remove(pair.Key));
        }
    }

    /// <summary>The field in which an outcome's time is given.</summary>
    private static string CountOf(ControllerState word) =>
        word switch { ControllerState.Done => Burn, ControllerState.Aborted => Credit, _ => "" };

    private List<PlantEvent> ReadReading(FieldValue value, Delivery delivery) => ReadingReader.Read(
        oven, new JsonObject { [value.Field] = value.Value?.DeepClone(), ["at"] = value.At?.DeepClone() }.ToJsonString(), times, delivery);

    /// <summary>A PLC clears its count as the oven is unloaded, and that may come before the idle.</summary>
    private bool IsReset(FieldValue value) => state is var (word, _) && StatusReader.FieldOf(value.Field) == CountOf(word)
        && Tag.TextOf(value.Value) == "0" && known.GetValueOrDefault(value.Source) is { IsStale: false, Value: var count }
        && Tag.TextOf(count) != "0";

    /// <summary>Whether it is news. A value that was kept by the broker is not known to hold until it is said again.</summary>
    private bool Keep(FieldValue value, Delivery delivery)
    {
        var last = known.GetValueOrDefault(value.Source);
        var isSame = last is not null && JsonNode.DeepEquals(last.Value, value.Value);

        // A gateway that sends every tag in each scan repeats the last batch's list until the next is entered.
        var isStale = isSame && last!.IsStale && !IsBusy && last.Field is Jobs or EndsAt;
        known[value.Source] = new(StatusReader.FieldOf(value.Field)!, value.Field, value.Value, delivery)
        {
            IsStale = isStale,
            IsRepeatedStale = isStale && delivery == Delivery.Live,
        };
        return !isSame || last!.IsStale != isStale || (last.Delivery != Delivery.Live && delivery == Delivery.Live);
    }

    private List<PlantEvent> ApplyStates(IEnumerable<FieldValue> values, Delivery delivery, List<FieldValue> details) =>
        [.. values.Select(value => ApplyState(value, delivery, details)).OfType<PlantEvent>()];

    private PlantEvent? ApplyState(FieldValue value, Delivery delivery, List<FieldValue> details)
    {
        // Where each state has a bit of its own, one that is not set says nothing.
        var isNews = Keep(value, delivery);
        if (Tag.TextOf(value.Value) is "" or "false")
        {
            bits[value.Source] = false;
            return null;
        }

        var text = new JsonObject { [State] = value.Value?.DeepClone() ?? "offline" }.ToJsonString();
        var read = StatusReader.ReadOrRefuse(oven, text, times, delivery);
        if (read is not StatusHeard { State: var word })
        {
            state = null;
            return isNews ? read : null;
        }

        // One tag may go on saying what another has overtaken. But an outcome or a bad quality overtakes nothing for good.
        var isRepeat = !word.IsOutcome() && (state?.Word is not { } held || held == word || held == ControllerState.Offline
            || (word == ControllerState.Idle && held.IsOutcome()));
        if (value.IsBit && word.IsOutcome() ? !WasJustSet(value.Source, delivery) : !isNews && !isRepeat)
        {
            return null;
        }

        var isStart = word is ControllerState.Loading or ControllerState.Running && state?.Word is { } last
            && (last == ControllerState.Idle || last.IsOutcome());
        var isEnd = word.IsOutcome() || (word == ControllerState.Idle && IsBusy);
        MarkStale(isStart ? [Credit, Burn] : word.IsOutage() ? [] : ["until"]);
        if (isStart)
        {
            // A bit that is set before the batch begins says nothing of it.
            known.Where(one => one.Value.Field == State).ToList().ForEach(one => bits.TryAdd(one.Key, true));
        }

        state = (word, delivery);
        hasSeenStart = IsBusy && (isStart || hasSeenStart);
        var status = Status(word, value.Value is null ? null : value.At, delivery, details);
        MarkStale(isEnd ? [Jobs, EndsAt] : []);
        return status;
    }

    /// <summary>A bit that is found set may be left over from an earlier batch, unless no other tag has anything to say.</summary>
    private bool WasJustSet(int source, Delivery delivery)
    {
        var others = known.Where(one => one.Key != source && one.Value.Field == State).Select(one => Tag.TextOf(one.Value.Value)).ToList();
        var isKnown = bits.TryGetValue(source, out var wasSet);
        if (!isKnown && (others.Count == 0 || others.Contains("null")))
        {
            return false;
        }

        var isNews = isKnown ? !wasSet : hasSeenStart || others.TrueForAll(text => text is "" or "false");
        bits[source] = !isNews || delivery == Delivery.Live;
        return isNews;
    }

    private void MarkStale(string[] names) =>
        known.Values.Where(one => names.Contains(one.Field)).ToList().ForEach(one => (one.IsStale, one.IsRepeatedStale) = (true, false));

    /// <param name="details">The other fields of the same message.</param>
    private StatusHeard Status(ControllerState word, JsonNode? at, Delivery delivery, List<FieldValue> details)
    {
        var json = new JsonObject { [State] = word.ToString(), ["at"] = at?.DeepClone() };
        foreach (var one in known.Values.Where(one => one is { IsStale: false, Field: not (State or Jobs) }))
        {
            json[one.Name] = one.Value?.DeepClone();
        }

        var isOld = known.Values.All(one => one.Field != Jobs || one.IsRepeatedStale);
        List<Known> lists = [.. known.Values.Where(one => one.Field == Jobs && (isOld || !one.IsStale))];

        // With a part of the list in doubt, the lots of that part would seem to be missing.
        json[Jobs] = lists.Exists(one => one.Value is null) ? null
            : lists is [var only] ? only.Value!.DeepClone()
            : new JsonArray([.. lists.SelectMany(one => one.Value as JsonArray ?? [one.Value!.DeepClone()]).Select(id => id?.DeepClone())]);
        var status = StatusReader.Read(oven, json.ToJsonString(), times);
        return status with
        {
            Jobs = status.Jobs is [] ? null : status.Jobs,
            Delivery = delivery,
            IsAssembled = true,
            HasOldList = isOld,
            AwaitsCount = given.Contains(CountOf(word)) && !details.Exists(value => StatusReader.FieldOf(value.Field) == CountOf(word)),
        };
    }

    /// <param name="Name">As the settings spell the field, which may give its unit.</param>
    private sealed record Known(string Field, string Name, JsonNode? Value, Delivery Delivery)
    {
        /// <summary>It was said of an earlier batch or outage.</summary>
        public bool IsStale { get; set; }

        /// <summary>It was said again although it was stale, so the tag still holds it.</summary>
        public bool IsRepeatedStale { get; set; }
    }
}
