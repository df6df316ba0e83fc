using Dapper;
using Microsoft.Data.Sqlite;
using Ovend.Storage.Sealing;

namespace Ovend.Storage.Checks;

/// <summary>Holds the journal and the messages against their seals. A file from before seals were kept has no differences.</summary>
internal static class SealCheck
{
    public const string Entry = "entry";
    public const string Message = "message";

    /// <summary>The whole history's differences, in the order of their entries.</summary>
    public static List<Difference> All(SqliteConnection database) => SealChain.IsKept(database)
        ? InOrder([.. Links(database, long.MinValue, long.MaxValue), .. SealChain.Tables.SelectMany(table => Unsealed(database, table))])
        : [];

    /// <summary>The differences in the stretch of the chain that runs through these entries and the messages they follow from.</summary>
    public static List<Difference> Across(SqliteConnection database, IReadOnlyCollection<long> entries)
    {
        if (!SealChain.IsKept(database) || entries.Count == 0)
        {
            return [];
        }

        var (first, last) = database.QuerySingle<(long, long)>(
            """
            SELECT coalesce(min(link), 0), coalesce(max(link), 0)
            FROM (SELECT 'journal' AS owner, value AS wanted FROM json_each(@ids)
                UNION SELECT 'messages', message_id FROM journal WHERE id IN (SELECT value FROM json_each(@ids)))
            CROSS JOIN seals ON source = owner AND id = wanted AND moved_digest IS NULL
            """,
            new { ids = $"[{string.Join(',', entries)}]" });
        var (firstMessage, lastMessage) = database.QuerySingle<(long, long)>(
            """
            SELECT CAST(coalesce(min(id), 0) AS INTEGER), CAST(coalesce(max(id), 0) AS INTEGER)
            FROM seals WHERE link BETWEEN @first AND @last AND +source = 'messages'
            """,
            new { first, last });
        return InOrder(
        [
            .. first > 1 ? Links(database, 1, 1).Where(difference => difference.Kind == SealChain.SealedLater) : [],
            .. Links(database, first, last),
            .. Unsealed(database, SealChain.Journal, entries.Min(), entries.Max()),
            .. Unsealed(database, SealChain.Messages, firstMessage, lastMessage),
            .. Unsealed(database, SealChain.SealedLater),
        ]);
    }

    /// <summary>Null if a link has this seal. Whether the rows lead to that link is for <see cref="All"/> to say.</summary>
    public static Difference? Lacks(SqliteConnection database, byte[] seal)
    {
        if (database.ExecuteScalar<bool>("SELECT EXISTS (SELECT 1 FROM seals WHERE seal = @seal)", new { seal }))
        {
            return null;
        }

        var text = Convert.ToHexStringLower(seal);
        var cause = SealChain.Latest(database) is { } latest
            ? $"It ends with entry {latest.Entry}. The seal is of a later entry or another plant, or the history was rewritten."
            : "It has no seals.";
        return new("seal", text, null, null, null, null) { BrokenSeal = $"The history does not lead through the seal {text}. {cause}" };
    }

    private static List<Difference> InOrder(List<Difference> differences) =>
        [.. differences.OrderBy(difference => difference.Entry ?? long.MaxValue)];

    private static IEnumerable<Difference> Links(SqliteConnection database, long first, long last)
    {
        using var digests = new RowDigests(database);
        var (previous, previousLink, previousEntry) = (SealChain.SealBefore(database, first), Math.Max(first, 1) - 1, (long?)null);
        var (entriesHere, messagesHere) = (IdsNeverMoved(database, "last_journal_id"), IdsNeverMoved(database, "last_message_id"));
        var links = database.Query<(long, string, long, byte[], byte[]?)>(
            """
            SELECT link, CAST(source AS TEXT), CAST(id AS INTEGER), CAST(seal AS BLOB), CAST(moved_digest AS BLOB)
            FROM seals WHERE link BETWEEN @first AND @last ORDER BY link
            """,
            new { first, last },
            buffered: false);
        foreach (var (link, table, id, seal, moved) in links)
        {
            var (after, upTo) = table switch { SealChain.Journal => entriesHere, SealChain.Messages => messagesHere, _ => (0, id) };
            if ((moved is not null && (id <= after || id > upTo) ? moved : digests.Of(table, id)) is not { } digest)
            {
                yield return Broken(table, id, EntryFrom(database, link), "was sealed, and is gone");
            }
            else if (!SealChain.Next(previous, digest).AsSpan().SequenceEqual(seal))
            {
                var lost = (previousEntry + 1) ?? EntryFrom(database, link) ?? 1;
                yield return link == previousLink + 1
                    ? Broken(table, id, EntryFrom(database, link), "is not as it was sealed")
                    : Broken(SealChain.Journal, lost, null, "or a message before it is gone");
            }

            // From the stored seal, so that one changed row is one difference.
            (previous, previousLink, previousEntry) = (seal, link, table == SealChain.Journal ? id : previousEntry);
        }
    }

    /// <summary>A kept digest stands in for no row between the end of the last archive and the end of this file.</summary>
    private static (long After, long UpTo) IdsNeverMoved(SqliteConnection database, string column) => database.QuerySingle<(long, long)>(
        $"""
        SELECT CAST(coalesce(max({column}) FILTER (WHERE path NOT NULL), 0) AS INTEGER),
            CAST(coalesce(max({column}) FILTER (WHERE path IS NULL), {long.MaxValue}) AS INTEGER)
        FROM archives
        """);

    private static IEnumerable<Difference> Unsealed(
        SqliteConnection database, string table, long first = long.MinValue, long last = long.MaxValue) => database.Query<long>(
            $"""
            SELECT id FROM {table} AS stored WHERE id BETWEEN @first AND @last
                AND NOT EXISTS (SELECT 1 FROM seals WHERE source = @table AND seals.id = stored.id AND moved_digest IS NULL)
            """,
            new { table, first, last })
        .Select(id => Broken(table, id, null, "has no seal"));

    private static long? EntryFrom(SqliteConnection database, long link) => database.ExecuteScalar<long?>(
        "SELECT CAST(id AS INTEGER) FROM seals WHERE link >= @link AND +source = 'journal' ORDER BY link", new { link });

    /// <param name="next">The first entry whose seal rests on the row.</param>
    private static Difference Broken(string table, long id, long? next, string fault)
    {
        var kind = table switch { SealChain.Journal => Entry, SealChain.Messages => Message, _ => table };
        return new(kind, $"{id}", kind == Entry ? id : next, null, null, null)
        {
            BrokenSeal = $"{kind} {id} {fault}.{(kind == Entry || next is null ? "" : $" The seal of entry {next} rests on it.")}",
        };
    }
}
