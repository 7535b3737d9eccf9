using System.Diagnostics;
using System.Globalization;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using TradingConnectors.Nats;
using TradingConnectors.Testing;

namespace TradingConnectors.Hosting.Tests;

/// <summary>A real nats-server on loopback, with a port and a store of its own. The test is skipped where there is none.</summary>
internal sealed class Broker : IDisposable
{
    public const string Stream = "TRADING_EVENTS";

    private static readonly string? Program = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
        .Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "nats-server.exe" : "nats-server"))
        .FirstOrDefault(File.Exists);

    private readonly TemporaryFolder _folder = new();
    private readonly string _port = Ports.Free().ToString(CultureInfo.InvariantCulture);
    private Process? _process;

    public string Url => $"nats://127.0.0.1:{_port}";

    public LogRecorder Log { get; } = new();

    public NatsPublisherOptions Options() => new() { Url = Url, LoggerFactory = Log, RetryPause = TimeSpan.FromMilliseconds(50), DrainTimeout = Waiting.Patience };

    public async Task StartAsync(params string[] more)
    {
        Assert.SkipWhen(Program is null, "nats-server is not installed.");
        string[] arguments = ["-js", "-a", "127.0.0.1", "-p", _port, "-sd", _folder.PathOf("store"), .. more];
        _process = Process.Start(new ProcessStartInfo(Program, arguments) { RedirectStandardError = true })!;
        var said = "";
        while (!said.Contains("Server is ready", StringComparison.Ordinal))
        {
            said += await _process.StandardError.ReadLineAsync(Waiting.Token) ?? throw new InvalidOperationException($"nats-server ended: {said}");
        }

        _ = _process.StandardError.ReadToEndAsync(CancellationToken.None);
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void LoseStore() => Directory.Delete(_folder.PathOf("store"), recursive: true);

    /// <summary>Makes the stream with the shortest duplicate window that the server allows.</summary>
    public Task CreateStreamAsync(StreamConfigRetention retention = StreamConfigRetention.Limits) => AskAsync(jetStream => jetStream.CreateStreamAsync(
        new StreamConfig(Stream, ["order_events.>"]) { DuplicateWindow = TimeSpan.FromMilliseconds(100), Retention = retention }, Waiting.Token));

    public async Task<T> AskAsync<T>(Func<NatsJSContext, ValueTask<T>> ask)
    {
        await using var connection = new NatsConnection(new NatsOpts { Url = Url, ConnectTimeout = Waiting.Patience, RequestTimeout = Waiting.Patience });
        return await ask(new NatsJSContext(connection));
    }

    public Task UntilItHasTakenAsync(long count) => Waiting.UntilAsync(() => AskAsync(async jetStream =>
        await jetStream.ListStreamsAsync().AnyAsync(stream => stream.Info.State.LastSeq >= (ulong)count, Waiting.Token)));

    /// <summary>All that a consumer gets.</summary>
    public Task<List<(string Subject, string? Id, string Json)>> ReadAsync() => AskAsync(async jetStream =>
    {
        var consumer = await jetStream.CreateOrUpdateConsumerAsync(Stream, new ConsumerConfig { AckPolicy = ConsumerConfigAckPolicy.None }, Waiting.Token);
        return await consumer.ConsumeAsync<string>(cancellationToken: Waiting.Token)
            .Take((int)consumer.Info.NumPending)
            .Select(message => (message.Subject, (string?)message.Headers!["Nats-Msg-Id"], message.Data!))
            .ToListAsync(Waiting.Token);
    });

    public void Dispose()
    {
        Kill();
        _folder.Dispose();
    }
}
