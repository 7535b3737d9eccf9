using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>
/// Gathers a run's traffic and log from any thread, and saves them as JSON Lines at its end. Nothing reaches the disk
/// before it has been redacted.
/// </summary>
internal sealed class CaptureFile : IDisposable
{
    public const int MaxBytes = 8 * 1024 * 1024;

    private const int MaxBodyBytes = 512 * 1024;
    private const int EntryOverhead = 200;
    private const int RoomForTheLastLine = 200;

    private static readonly JsonSerializerOptions Json = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, MaxDepth = 128 };

    private readonly Lock _gate = new();
    private readonly List<(DateTimeOffset Time, Func<JsonObject> Redact)> _entries = [];
    private readonly Redactor _redactor;
    private readonly RedactedJson _json;
    private readonly RedactedProtobuf _protobuf;
    private readonly FileStream _file;
    private long _gatheredBytes;
    private int _leftOut;

    /// <summary>Opens the file at once, so that a wrong name is found before the run.</summary>
    public CaptureFile(string path, Redactor redactor)
    {
        _redactor = redactor;
        _json = new RedactedJson(redactor);
        _protobuf = new RedactedProtobuf(redactor);
        try
        {
            _file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(failure);
        }
    }

    public void Add(HttpCall whole)
    {
        var call = whole with { Response = Cut(whole.Response) };
        Add(call.Request.Length + call.Response.Length, MaxBytes, () => new JsonObject
        {
            ["kind"] = call.IsGrpc ? "grpc" : "http",
            ["method"] = call.Method.Method,
            ["url"] = _redactor.Anonymize(call.Url),
            ["request"] = call.IsGrpc ? _protobuf.Request(call.Url, call.Request) : _json.Of(call.Request),
            ["elapsed_ms"] = Math.Round(call.Elapsed.TotalMilliseconds, 1),
            ["status"] = (int?)call.Status,
            ["error"] = ErrorOf(call) is { } error ? _redactor.Anonymize(error) : null,
            ["response"] = call.IsGrpc ? _protobuf.Response(call.Url, call.Response) : _json.Of(call.Response),
        });
    }

    public void Add(Uri url, SocketEvent kind, byte[] whole)
    {
        var text = Cut(whole);

        // A busy market's frames must leave room for the requests that come after them.
        Add(text.Length, kind == SocketEvent.Received ? MaxBytes * 3 / 4 : MaxBytes, () => new JsonObject
        {
            ["kind"] = $"socket-{kind.ToString().ToLowerInvariant()}",
            ["url"] = _redactor.Anonymize(url),
            ["message"] = _json.Of(text),
        });
    }

    public void Add(LogLevel level, string line) =>
        Add(line.Length, MaxBytes, () => new JsonObject { ["kind"] = "log", ["level"] = level.ToString(), ["message"] = _redactor.Anonymize(line) });

    /// <summary>Writes the findings, and then as much of the rest as fits.</summary>
    public void Save(IEnumerable<(string Check, Finding Finding)> findings)
    {
        lock (_gate)
        {
            // The traffic is redacted first, because that teaches the redactor the signatures which a finding may quote.
            var traffic = _entries.ConvertAll(entry => Line(Dated(entry.Time, entry.Redact())));
            var checks = findings.Select(each =>
                Line(new JsonObject { ["kind"] = "check", ["check"] = each.Check, ["result"] = each.Finding.Result, ["detail"] = _redactor.Anonymize(each.Finding.Detail) }));
            using var content = new MemoryStream();
            content.Write(Line(new JsonObject { ["kind"] = "capture", ["agent"] = UserAgent.Value }));
            foreach (var line in checks.Concat(traffic))
            {
                if (content.Length + line.Length > MaxBytes - RoomForTheLastLine)
                {
                    _leftOut++;
                    continue;
                }

                content.Write(line);
            }

            content.Write(Line(new JsonObject { ["kind"] = "end", ["left_out"] = _leftOut }));
            try
            {
                content.WriteTo(_file);
            }
            catch (IOException failure)
            {
                throw Unwritable(failure);
            }
        }
    }

    public void Dispose() => _file.Dispose();

    private static byte[] Cut(byte[] body) => body.Length > MaxBodyBytes ? body[..MaxBodyBytes] : body;

    private static string? ErrorOf(HttpCall call) => call switch
    {
        { Failure: { } failure } => Causes.Of(failure),
        { GrpcStatus: not (null or "0") } => $"gRPC status {call.GrpcStatus}: {call.GrpcMessage}",
        _ => null,
    };

    private static JsonObject Dated(DateTimeOffset time, JsonObject entry)
    {
        entry.Insert(0, "time", time);
        return entry;
    }

    private static byte[] Line(JsonObject entry) => Encoding.UTF8.GetBytes(entry.ToJsonString(Json) + "\n");

    private CommandException Unwritable(Exception failure) => new($"The capture file cannot be written: {_redactor.HideKeys(Causes.Of(failure))}.");

    private void Add(int bytes, int room, Func<JsonObject> redact)
    {
        lock (_gate)
        {
            if (_gatheredBytes + bytes + EntryOverhead > room)
            {
                _leftOut++;
                return;
            }

            _gatheredBytes += bytes + EntryOverhead;
            _entries.Add((DateTimeOffset.UtcNow, redact));
        }
    }
}
