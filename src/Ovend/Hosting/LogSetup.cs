using System.Globalization;
using Ovend.Configuration;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Ovend.Hosting;

/// <summary>The log: to the console, and to files that roll over so that they cannot fill the disk.</summary>
internal static class LogSetup
{
    private const string Line = "{Timestamp:yyyy-MM-dd HH:mm:ss.fff zzz} {Level:u3} {Message:lj}{NewLine}{Exception}";
    private const int FileBytes = 16 << 20;
    private const int FilesKept = 31;

    public static Logger Create(LogSettings settings, bool toConsole)
    {
        var log = new LoggerConfiguration()
            .MinimumLevel.Is(settings.Level)

            // The host would repeat each failure with a stack trace; DaemonHost reports it once.
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .Filter.ByExcluding(Serilog.Filters.Matching.FromSource("Microsoft.Extensions.Hosting.Internal"))

            // On a thread of its own: a console that nobody reads, or a slow disk, must not stop the event loop.
            .WriteTo.Async(sinks => sinks.File(
                Path.Combine(settings.Directory, "ovend-.log"),
                outputTemplate: Line,
                formatProvider: CultureInfo.InvariantCulture,
                fileSizeLimitBytes: FileBytes,
                rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: FilesKept));
        if (toConsole)
        {
            log.WriteTo.Async(sinks => sinks.Console(outputTemplate: Line, formatProvider: CultureInfo.InvariantCulture));
        }

        return log.CreateLogger();
    }
}
