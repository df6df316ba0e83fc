using Ovend.Formats.Errors;
using Ovend.Formats.Values;
using Ovend.Model;

namespace Ovend.Formats.Records;

/// <summary>Reads the board and the ovens that a job names, and holds them to those of the plant.</summary>
internal static class PlantNames
{
    public static string ReadBoard(Cell cell, ShopFloor floor) =>
        cell.AsId() is var id && (floor.Boards.Count == 0 || floor.Boards.Any(kind => kind.Id == id))
            ? id
            : throw NoSuch("board", id, floor.Boards.Select(kind => kind.Id));

    public static IdSet ReadOvens(Cell cell, Problem plant)
    {
        bool IsKnown(string id) => plant.Ovens.Any(oven => oven.Id == id);

        // An oven's own name may hold a space or a comma.
        string[] Divided(string text) =>
            !IsKnown(text) && text.Split([' ', '/', '+', '&'], StringSplitOptions.RemoveEmptyEntries) is var words && words.Any(IsKnown)
                ? words
                : [text];

        IdSet ids = cell.Scalar is { } whole && IsKnown(whole)
            ? [whole]
            : [.. cell.AsEntries(Limits.Ovens).SelectMany(entry => Divided(entry.AsId()))];

        // The first release took a job whatever it listed, and an oven of the plant among the names still binds it.
        var mayNameOthers = plant.Ovens.Count == 0 || (plant.Floor.Boards.Count == 0 && ids.Any(IsKnown));
        return ids.Count == 0 ? throw new InputException("is empty; list the ovens that may take the job, or leave it out for all")
            : !mayNameOthers && ids.FirstOrDefault(id => !IsKnown(id)) is { } unknown
                ? throw NoSuch("oven", unknown, plant.Ovens.Select(oven => oven.Id))
            : ids;
    }

    private static InputException NoSuch(string noun, string id, IEnumerable<string> known) =>
        new($"the plant has no {noun} {InputException.Quote(id)}; use one of {InputException.QuoteSome(known)}");
}
