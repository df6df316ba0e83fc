namespace Ovend.Model.Text;

/// <summary>A list in a sentence, which must stay short.</summary>
internal static class ShortList
{
    /// <summary>Like <c>a, b and 3 more</c>.</summary>
    public static string Of(IReadOnlyCollection<string> items, int most, string separator = ", ") =>
        string.Join(separator, items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");
}
