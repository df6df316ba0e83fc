using System.Text.Json;

namespace Ovend.Model.Text;

/// <summary>The one spelling of a state or an action in topics, tables and messages: <c>NoOutcome</c> is <c>no-outcome</c>.</summary>
internal static class Names
{
    public static string Name<T>(this T value)
        where T : struct, Enum => Spellings<T>.ByValue[value];

    public static T Parse<T>(string name)
        where T : struct, Enum => Spellings<T>.ByName[name];

    private static class Spellings<T>
        where T : struct, Enum
    {
        public static readonly Dictionary<T, string> ByValue =
            Enum.GetValues<T>().ToDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));

        public static readonly Dictionary<string, T> ByName = ByValue.ToDictionary(pair => pair.Value, pair => pair.Key);
    }
}
