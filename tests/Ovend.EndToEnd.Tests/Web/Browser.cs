using System.Collections.Concurrent;
using Microsoft.Playwright;
using Ovend.EndToEnd.Tests.Harness;

namespace Ovend.EndToEnd.Tests.Web;

/// <summary>The installed Chromium, started once for the tests that share it.</summary>
public sealed class Browser : IAsyncDisposable
{
    private IPlaywright? playwright;
    private IBrowser? chromium;

    /// <summary>Script errors, breaches of the content security policy, and calls to anything but the page's own address.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    /// <summary>Its clock and zone are nothing like the plant's, as the page must use neither.</summary>
    public async Task<IPage> Open(string url)
    {
        var path = Tools.Require("chromium");
        playwright ??= await Playwright.CreateAsync();
        chromium ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = ["--disable-gpu", "--disable-quic"] });
        var page =
            await chromium.NewPageAsync(new() { TimezoneId = "Pacific/Auckland", ViewportSize = new() { Width = 1400, Height = 900 } });
        var deadlineMs = (float)Wait.Deadline.TotalMilliseconds;
        page.SetDefaultTimeout(deadlineMs);
        Assertions.SetDefaultExpectTimeout(deadlineMs);
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Text, message.Text.Contains("Content Security Policy", StringComparison.Ordinal));
        page.Request += (_, request) => Note(request.Url, !request.Url.StartsWith("data:", StringComparison.Ordinal)
            && new Uri(request.Url).Authority != new Uri(url).Authority);
        await page.Clock.SetSystemTimeAsync("2001-01-01");
        await page.GotoAsync(url);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await (chromium?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }

    private void Note(string text, bool isFault)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}
