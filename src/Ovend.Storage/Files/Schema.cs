using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Formats.Errors;

namespace Ovend.Storage.Files;

/// <summary>The database's format: the scripts in Migrations, of which <c>user_version</c> counts how many have run.</summary>
internal static class Schema
{
    /// <summary>"OVND", in the file's header.</summary>
    private const long ApplicationId = 0x4F564E44;

    private static readonly string[] Scripts =
    [
        .. typeof(Schema).Assembly.GetManifestResourceNames().Where(name => name.EndsWith(".sql", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];

    public static int Version => Scripts.Length;

    /// <summary>The file's format; 0 if it is empty. Only reads.</summary>
    /// <exception cref="FailureException">It is another program's, or from a later release.</exception>
    public static int VersionOf(SqliteConnection database)
    {
        var version = database.ExecuteScalar<int>("PRAGMA user_version");
        var isEmpty = database.ExecuteScalar<long>("SELECT count(*) FROM sqlite_schema") == 0;
        if (!isEmpty && database.ExecuteScalar<long>("PRAGMA application_id") != ApplicationId)
        {
            throw new FailureException($"{database.DataSource} is not an ovend database. Set Storage:Path to another file.");
        }

        return version <= Version ? version : throw new FailureException(
            $"{database.DataSource} has format {version}, from a newer ovend; this one reads up to {Version}. Install the newer version.");
    }

    /// <summary>Brings the file up to date. The connection must be in a transaction, so that it is done whole or not at all.</summary>
    public static void Migrate(SqliteConnection database, int from)
    {
        foreach (var name in Scripts[from..])
        {
            using var script = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream(name)!);
            database.Execute(script.ReadToEnd());
        }

        if (from != Version)
        {
            database.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}");
        }
    }

    /// <summary>
    /// Lets a reader query an older file as if it had today's columns, without writing to it: a temporary view with their defaults
    /// hides each table that lacks some. A query with INDEXED BY must therefore name its table as <c>main.jobs</c>. An empty view
    /// stands for a table that it lacks.
    /// </summary>
    public static void SupplyNewColumns(SqliteConnection database)
    {
        if (VersionOf(database) == Version)
        {
            return;
        }

        using var current = Current();
        var present = ColumnsOf(database);
        foreach (var table in ColumnsOf(current))
        {
            var missing = table.ExceptBy(present[table.Key].Select(column => column.Name), column => column.Name);
            if (string.Concat(missing.Select(column => $", {column.Default} AS {column.Name}")) is not "" and var added)
            {
                var rows = present.Contains(table.Key) ? $"*{added} FROM main.{table.Key}" : $"{added[1..]} WHERE false";
                database.Execute($"CREATE TEMP VIEW {table.Key} AS SELECT {rows}");
            }
        }
    }

    /// <summary>Gives a reader today's form of a view, whether the file lacks the view or someone has redefined it there.</summary>
    public static void SupplyView(SqliteConnection database, string name)
    {
        using var current = Current();
        var definition = current.QuerySingle<string>("SELECT sql FROM sqlite_schema WHERE type = 'view' AND name = @name", new { name });
        database.Execute($"CREATE TEMP VIEW IF NOT EXISTS {definition["CREATE VIEW ".Length..]}");
    }

    private static SqliteConnection Current()
    {
        var current = new SqliteConnection("Data Source=:memory:");
        current.Open();
        Migrate(current, 0);
        return current;
    }

    private static ILookup<string, (string Table, string Name, string Default)> ColumnsOf(SqliteConnection database) =>
        database.Query<(string Table, string Name, string Default)>(
            """
            SELECT owner.name, field.name, coalesce(dflt_value, 'NULL')
            FROM sqlite_schema AS owner, pragma_table_info(owner.name) AS field WHERE owner.type = 'table'
            """).ToLookup(column => column.Table);
}
