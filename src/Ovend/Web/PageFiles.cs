using Microsoft.AspNetCore.Http;

namespace Ovend.Web;

/// <summary>The page's files, from inside the executable.</summary>
internal static class PageFiles
{
    private static readonly Dictionary<string, string> Types = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
        [".txt"] = "text/plain; charset=utf-8",
    };

    public static string Build { get; } = typeof(PageFiles).Module.ModuleVersionId.ToString("N");

    /// <summary>The resource behind a path, if there is one.</summary>
    public static string? Find(PathString path) =>
        (path == "/" ? "page/index.html" : $"page{path.Value}") is var name
        && typeof(PageFiles).Assembly.GetManifestResourceInfo(name) is not null
            ? name
            : null;

    public static Task SendAsync(HttpContext context, string name)
    {
        context.Response.Headers.CacheControl = "no-cache";
        var file = typeof(PageFiles).Assembly.GetManifestResourceStream(name)!;
        return Results.Stream(file, Types[Path.GetExtension(name)], entityTag: new($"\"{Build}\"")).ExecuteAsync(context);
    }
}
