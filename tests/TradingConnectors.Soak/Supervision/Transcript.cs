using System.Text.Json;
using TradingConnectors.Simulation.Checking;
using TradingConnectors.Soak.Bots;

namespace TradingConnectors.Soak.Supervision;

/// <summary>All that one bot has printed in all its lives, which is also written to a file. It is thread-safe.</summary>
internal sealed class Transcript(string path, TimeProvider clock, Func<Served, (Reading Reading, bool IsRecognised)> date) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly StreamWriter _file = new(path);
    private readonly List<string> _events = [];
    private readonly OrderedDictionary<string, Placement> _placements = [];
    private readonly Dictionary<OrderTerms, string> _tags = [];
    private readonly HashSet<string> _unheard = [];
    private readonly Dictionary<string, int> _eventCounts = [];
    private readonly List<string> _errors = [];
    private readonly List<Reading> _readings = [];
    private readonly List<Obstacle> _obstacles = [];
    private BotReport? _report;
    private long _lastSequence;

    public long LastSequence => Locked(() => _lastSequence);

    /// <summary>Whether the connector has ever been ready, and so has its baseline in the journal.</summary>
    public bool WasReady { get; private set; }

    /// <summary>Whether the bot had a book when it last looked, so that an outage would take one away.</summary>
    public bool IsServed { get; private set; }

    public int ExitsWhileNotReady { get; private set; }

    public int RecognisedReadings { get; private set; }

    public int Withdrawals { get; private set; }

    public int ReadingCount => Locked(() => _readings.Count);

    public IReadOnlyList<Reading> Readings => Locked(_readings.ToList);

    public IReadOnlyList<Obstacle> Obstacles => Locked(_obstacles.ToList);

    public int OrdersPlaced => Locked(() => _placements.Count);

    public IReadOnlyList<string> Events => Locked(_events.ToList);

    public IReadOnlyList<Placement> Placements => Locked(_placements.Values.ToList);

    public IReadOnlyList<string> Errors => Locked(_errors.ToList);

    public BotReport? Report => Locked(() => _report);

    /// <summary>How many events had this type, or how many orders failed for this reason.</summary>
    public int CountOf(string code) => Locked(() => _eventCounts.GetValueOrDefault(code));

    public string? TagOf(OrderTerms terms) => Locked(() => _tags.GetValueOrDefault(terms));

    public void Add(string word, string text)
    {
        // Outside the lock, because dating takes the exchange's, under which this one is taken.
        var served = word == BotLines.Served ? BotLines.Read<List<Served>>(text) : [];
        var dated = served.Select(date).ToList();
        lock (_gate)
        {
            _file.WriteLine(FormattableString.Invariant($"{clock.GetUtcNow():HH:mm:ss.fff} {word} {text}"));
            switch (word)
            {
                case BotLines.Event:
                    AddEvent(text);
                    break;
                case BotLines.Placing:
                    BotLines.Read<List<Intent>>(text).ForEach(AddPlacement);
                    break;
                case BotLines.Cancelled:
                    BotLines.Read<List<string>>(text).ForEach(tag => _placements[tag] = _placements[tag] with { WasCancelled = true });
                    break;
                case BotLines.Served:
                    _readings.AddRange(dated.Select(each => each.Reading));
                    RecognisedReadings += dated.Count(each => each.IsRecognised);
                    IsServed = served.Exists(each => each.Kind == ServedKind.Book);
                    break;
                case BotLines.Withdrawn:
                    Withdrawals++;
                    break;
                case BotLines.Obstacle:
                    _obstacles.Add(BotLines.Read<Obstacle>(text));
                    break;
                case BotLines.Report:
                    _report = BotLines.Read<BotReport>(text);
                    break;
                case BotLines.Error:
                    _errors.Add(text);
                    break;
            }
        }
    }

    /// <summary>Call when all that a killed process printed has been added.</summary>
    public void NoteKill()
    {
        lock (_gate)
        {
            Add("killed", "");
            IsServed = false;
            foreach (var tag in _unheard)
            {
                _placements[tag] = _placements[tag] with { WasCutOff = true };
            }

            _unheard.Clear();
        }
    }

    public void Dispose() => _file.Dispose();

    private void AddEvent(string json)
    {
        using var document = JsonDocument.Parse(json);
        var type = document.RootElement.GetProperty("type").GetString()!;
        _events.Add(json);
        var code = type == "ORDER_FAILED" ? document.RootElement.GetProperty("reason").GetString()! : type;
        _eventCounts[code] = _eventCounts.GetValueOrDefault(code) + 1;
        _lastSequence = document.RootElement.GetProperty("sequence").GetInt64();
        WasReady |= type == "CONNECTION_CHANGED" && document.RootElement.GetProperty("ready").GetBoolean();
        if (document.RootElement.TryGetProperty("tag", out var tag))
        {
            _unheard.Remove(tag.GetString() ?? "");
        }
    }

    private void AddPlacement(Intent intent)
    {
        _placements.Add(intent.Tag, new() { Tag = intent.Tag, ExitPlacedAt = intent.Exit?.At });
        ExitsWhileNotReady += intent.Exit is { WasReady: false } ? 1 : 0;
        _tags.Add(intent.Terms, intent.Tag);
        _unheard.Add(intent.Tag);
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }
}
