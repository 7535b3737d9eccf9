using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using NATS.Client.Core;

namespace TradingConnectors.Nats;

/// <summary>The settings of <see cref="NatsPublisher"/>, which reads them once.</summary>
public sealed class NatsPublisherOptions
{
    /// <summary>The broker, such as <c>nats://127.0.0.1:4222</c>, or several with commas between them.</summary>
    public string? Url { get; set; }

    /// <summary>A <c>.creds</c> file to log in with.</summary>
    public string? CredentialsFile { get; set; }

    /// <summary>Changes the client's settings, as for TLS certificates or other ways to log in.</summary>
    public Func<NatsOpts, NatsOpts>? ConfigureConnection { get; set; }

    /// <summary>The JetStream stream. If it is missing it is made, on disk and without limits. The default is <c>TRADING_EVENTS</c>.</summary>
    public string StreamName { get; set; } = "TRADING_EVENTS";

    /// <summary>Events go to <c>PREFIX.CONNECTOR.STREAM_ID</c>. The default is <c>order_events</c>.</summary>
    public string SubjectPrefix { get; set; } = "order_events";

    /// <summary>Whether to log a warning and go on when events can no longer be delivered. The default is to end with an error.</summary>
    public bool AllowGaps { get; set; }

    /// <summary>How long publishing may go on after the connector has stopped. The next run sends the rest. The default is 5 seconds.</summary>
    public TimeSpan DrainTimeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>Where the publisher logs. The default is nowhere.</summary>
    public ILoggerFactory LoggerFactory { get; set; } = NullLoggerFactory.Instance;

    internal TimeSpan RetryPause { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>The client does not trim them.</summary>
    internal string[] Brokers => (Url ?? "").Split(',', StringSplitOptions.TrimEntries);

    internal NatsPublisherOptions ValidatedCopy() => this switch
    {
        _ when !Brokers.All(IsBroker) => throw Fault(nameof(Url), "must name a broker, such as nats://127.0.0.1:4222"),
        _ when CredentialsFile is not null && !File.Exists(CredentialsFile) => throw Fault(nameof(CredentialsFile), "names no file"),
        _ when !Subjects.IsPlain(StreamName) => throw Fault(nameof(StreamName), "must be 1 to 100 ASCII letters, digits, hyphens and underscores"),
        _ when SubjectPrefix?.Split('.').All(Subjects.IsPlain) != true =>
            throw Fault(nameof(SubjectPrefix), "must be words of ASCII letters, digits, hyphens and underscores, with dots between them"),
        { DrainTimeout: { Ticks: < 0 } or { TotalHours: > 1 } } => throw Fault(nameof(DrainTimeout), "must be from zero to an hour"),
        { LoggerFactory: null } => throw Fault(nameof(LoggerFactory), "must not be null"),
        _ => (NatsPublisherOptions)MemberwiseClone(),
    };

    private static bool IsBroker(string url) =>
        Uri.TryCreate(url.Contains("://", StringComparison.Ordinal) ? url : $"nats://{url}", UriKind.Absolute, out var parsed)
        && parsed is { Scheme: "nats" or "tls" or "ws" or "wss", Host.Length: > 0 };

    // No value is quoted, because an address may hold a password.
    private static ArgumentException Fault(string option, string rule) => new($"{nameof(NatsPublisherOptions)}.{option} {rule}.");
}
