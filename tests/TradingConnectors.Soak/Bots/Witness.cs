using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Soak.Bots;

/// <summary>
/// Watches the process's HTTP and gRPC calls through the runtime's own diagnostics, below all code of the venue's. It notes when the
/// exchange was asked for a mark price or a dex's markets, and failed or was slow. A request that the venue never let out excuses nothing.
/// </summary>
internal sealed class Witness(TimeProvider clock, Action<Obstacle> note) : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>, IDisposable
{
    private const string Calls = "System.Net.Http.HttpRequestOut";

    // A mark can take three calls in a row, which have to fit in one attempt of 1.5 seconds.
    private static readonly TimeSpan PromptAnswer = TimeSpan.FromMilliseconds(400);

    private static readonly string[] DydxPriceRoutes = ["/PreviousBlockInfo", "/Perpetual", "/MarketPrice", "/v4/perpetualMarkets", "/v4/height"];

    private readonly ConcurrentDictionary<HttpRequestMessage, Obstacle> _unanswered = new();
    private IDisposable? _listeners;
    private IDisposable? _calls;

    public static IDisposable Start(TimeProvider clock, Action<Obstacle> note)
    {
        var witness = new Witness(clock, note);
        witness._listeners = DiagnosticListener.AllListeners.Subscribe(witness);
        return witness;
    }

    public void Dispose()
    {
        _listeners?.Dispose();
        _calls?.Dispose();
    }

    public void OnNext(DiagnosticListener listener)
    {
        if (listener.Name == "HttpHandlerDiagnosticListener")
        {
            _calls = listener.Subscribe(this, name => name.StartsWith(Calls, StringComparison.Ordinal));
        }
    }

    public void OnNext(KeyValuePair<string, object?> happened)
    {
        var request = Field<HttpRequestMessage>(happened.Value, "Request")!;
        if (happened.Key == $"{Calls}.Start" && KindIfUnanswered(request) is { } kind)
        {
            _unanswered[request] = new(kind, null, clock.GetUtcNow());
            _ = NoteIfSlowAsync(request);
        }
        else if (happened.Key == $"{Calls}.Stop" && _unanswered.TryRemove(request, out var asked) && IsBad(happened.Value, clock.GetUtcNow() - asked.At))
        {
            Note(asked);
        }
    }

    public void OnError(Exception error) => BotLines.Write(BotLines.Error, error.ToString());

    public void OnCompleted() => _unanswered.Clear();

    // The runtime's payloads are of internal types, and their properties are documented by name.
    private static T? Field<T>(object? payload, string name) => payload?.GetType().GetProperty(name)?.GetValue(payload) is T value ? value : default;

    private static ObstacleKind? KindIfUnanswered(HttpRequestMessage request)
    {
        var path = request.RequestUri!.AbsolutePath;
        if (path != "/info")
        {
            return Array.Exists(DydxPriceRoutes, route => path.EndsWith(route, StringComparison.Ordinal)) ? ObstacleKind.NoPrice : null;
        }

        using var body = JsonDocument.Parse(request.Content!.ReadAsByteArrayAsync().GetAwaiter().GetResult());
        return body.RootElement.GetProperty("type").GetString() switch
        {
            "clearinghouseState" or "metaAndAssetCtxs" or "allMids" => ObstacleKind.NoPrice,
            "meta" or "perpDexs" => ObstacleKind.NoMarkets,
            _ => null,
        };
    }

    // gRPC sends the status of a failure with the headers. A call that our side gave up early says nothing against the exchange.
    private static bool IsBad(object? payload, TimeSpan taken) => taken >= PromptAnswer || (Field<HttpResponseMessage>(payload, "Response") is { } response
        ? !response.IsSuccessStatusCode || response.Headers.Contains("grpc-status")
        : Field<TaskStatus>(payload, "RequestTaskStatus") == TaskStatus.Faulted);

    // The connector may give up on a call, and fail its order, before the call has ended.
    private async Task NoteIfSlowAsync(HttpRequestMessage request)
    {
        await Task.Delay(PromptAnswer, clock);
        if (_unanswered.TryGetValue(request, out var asked))
        {
            Note(asked);
        }
    }

    private void Note(Obstacle asked) => note(asked with { Duration = clock.GetUtcNow() - asked.At });
}
