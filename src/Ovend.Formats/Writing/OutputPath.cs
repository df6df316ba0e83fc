using Ovend.Formats.Errors;

namespace Ovend.Formats.Writing;

internal static class OutputPath
{
    /// <summary>Gives the path back if its folder exists, so that a mistake shows before any long work.</summary>
    public static string InExistingFolder(string path) => path.Length > 0 && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
        ? path
        : throw new InputException($"the folder of {InputException.Quote(path)} does not exist; create it first");
}
