using System.Text.Json;
using Ovend.Formats.Errors;
using Ovend.Model;
using Ovend.Model.Text;
using Ovend.Scheduling.Numerics;

namespace Ovend.Formats.Values;

/// <summary>Reads an objective: a name, an object of weights, or a text like <c>late-jobs=100,burn-time=4</c>.</summary>
internal static class ObjectiveReader
{
    /// <summary>The search makes the weights whole and multiplies them by times, which a daemon cannot know beforehand.</summary>
    private const decimal WholeWeightLimit = 1e12m;

    public static Objective Read(Cell cell)
    {
        var terms = new List<ObjectiveTerm>();
        foreach (var (name, weight) in Weights(cell))
        {
            var criterion = Cell.Of(cell.Field, name).AsChoice<Criterion>();
            terms.Add(terms.Exists(term => term.Criterion == criterion)
                ? throw new InputException($"{criterion.Name()} is given twice; keep one weight")
                : new(criterion, InputException.At(name, () => ReadWeight(weight))));
        }

        terms.RemoveAll(term => term.Weight == 0);
        return terms.Count == 0 ? throw new InputException("has no weight above zero; give one, as in late-jobs=100")
            : terms.Max(term => term.Weight) * WholeNumbers.ScaleFor(terms, term => term.Weight).Factor >= WholeWeightLimit
                ? throw new InputException("has weights that span more than 12 digits; round them, or bring them closer together")
            : new(terms);
    }

    private static decimal ReadWeight(Cell cell) => cell.AsAmount(Limits.Cost) is var weight && (weight > 0 || cell.TryNumber() == 0)
        ? weight
        : throw new InputException($"{InputException.Quote(cell.Text)} is 0 to six decimals; multiply all the weights by one number");

    private static IEnumerable<(string Name, Cell Weight)> Weights(Cell cell) => cell.Json.ValueKind switch
    {
        JsonValueKind.Object =>
            cell.Json.EnumerateObject().Select(term => (JsonInput.Text(term, static given => given.Name), cell.Item(term.Value))),
        JsonValueKind.Array => throw new InputException("must be a name, or an object of weights like {\"late-jobs\": 100}"),
        _ => cell.AsEntries(Limits.IdLength).Select(term => term.Text.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(parts => (parts[0], Cell.Of(cell.Field, parts is [_, var weight] ? weight : "1"))),
    };
}
