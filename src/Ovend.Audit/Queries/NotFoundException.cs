namespace Ovend.Audit.Queries;

/// <summary>What was asked about is not in this database. The message says where else to look.</summary>
internal sealed class NotFoundException(string message) : Exception(message)
{
    public static NotFoundException Archived(string what, string path) =>
        new($"{what} was moved to the archive {path}. Ask again with --database and that file.");
}
