using System.Reflection;
using System.Text.Json;

namespace Ovend.Storage.Files;

/// <summary>Statements made from a row's type, so that a column cannot be in one and missing from the other.</summary>
internal static class Sql
{
    public static string Insert<TRow>(string table, params string[] except)
    {
        var names = Properties<TRow>().Except(except).ToList();
        return $"INSERT INTO {table} ({string.Join(", ", names.Select(Column))}) VALUES (@{string.Join(", @", names)})";
    }

    /// <summary>Unlike REPLACE, it lets a clash on any other unique index fail.</summary>
    public static string Upsert<TRow>(string table) =>
        $"{Insert<TRow>(table)} ON CONFLICT (id) DO UPDATE SET "
        + string.Join(", ", Properties<TRow>().Select(Column).Where(column => column != "id")
            .Select(column => $"{column} = excluded.{column}"));

    private static IEnumerable<string> Properties<TRow>() =>
        typeof(TRow).GetProperties(BindingFlags.Public | BindingFlags.Instance).Select(property => property.Name);

    private static string Column(string property) => JsonNamingPolicy.SnakeCaseLower.ConvertName(property);
}
