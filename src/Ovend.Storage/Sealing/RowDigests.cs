using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Ovend.Storage.Sealing;

/// <summary>
/// The SHA-256 of a row as the file has it, in the form that docs/seal.md gives. That form is part of the format. A null adds nothing to
/// it, so a nullable column can be added to a sealed table.
/// </summary>
internal sealed class RowDigests(SqliteConnection database) : IDisposable
{
    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly Dictionary<string, SqliteCommand> queries = [];
    private readonly Dictionary<string, List<(int Index, string Name)>> columns = [];

    /// <summary>Null if there is no such row in a sealed table.</summary>
    public byte[]? Of(string table, long id)
    {
        if (!SealChain.Tables.Contains(table))
        {
            return null;
        }

        if (!queries.TryGetValue(table, out var query))
        {
            queries[table] = query = database.CreateCommand();
            query.CommandText = $"SELECT * FROM {table} WHERE id = @id";
            query.Parameters.Add("@id", SqliteType.Integer);
        }

        query.Parameters[0].Value = id;
        using var row = query.ExecuteReader();
        if (!row.Read())
        {
            return null;
        }

        if (!columns.TryGetValue(table, out var byName))
        {
            columns[table] = byName =
                [.. Enumerable.Range(0, row.FieldCount).Select(row.GetName).Index().OrderBy(column => column.Item, StringComparer.Ordinal)];
        }

        Append($"{table}\n");
        foreach (var (index, name) in byName)
        {
            // The bytes as stored: decoding would make two malformed texts alike.
            if (raw.sqlite3_column_type(row.Handle, index) is not raw.SQLITE_NULL and var type)
            {
                var value = raw.sqlite3_column_blob(row.Handle, index);
                Append(string.Create(CultureInfo.InvariantCulture, $"{name} {TypeName(type)} {value.Length} "));
                hash.AppendData(value);
                hash.AppendData("\n"u8);
            }
        }

        return hash.GetHashAndReset();
    }

    public void Dispose()
    {
        hash.Dispose();
        queries.Values.ToList().ForEach(query => query.Dispose());
    }

    private static string TypeName(int type) =>
        type switch { raw.SQLITE_INTEGER => "integer", raw.SQLITE_FLOAT => "real", raw.SQLITE_TEXT => "text", _ => "blob" };

    private void Append(string text) => hash.AppendData(Encoding.UTF8.GetBytes(text));
}
