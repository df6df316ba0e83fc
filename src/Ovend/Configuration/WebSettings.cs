using Ovend.Input;

namespace Ovend.Configuration;

/// <param name="Url">Null turns the page off.</param>
internal sealed record WebSettings(Uri? Url)
{
    public static WebSettings Read(Section section) =>
        new(section.Raw("Url") is null ? new("http://127.0.0.1:8080") : section.Value<Uri?>("Url", ReadUrl, null));

    private static Uri ReadUrl(Cell cell) =>
        Uri.TryCreate(cell.Text, UriKind.Absolute, out var url) && url is { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
            ? url
            : throw new InputException($"{InputException.Quote(cell.Text)} is not like http://127.0.0.1:8080; correct it, or leave it empty");
}
