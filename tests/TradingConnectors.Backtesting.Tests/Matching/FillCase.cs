using System.Text.Json;
using System.Text.Json.Serialization;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>A scenario in the format of tests/fill-cases/README.md.</summary>
internal sealed record FillCase
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.AllowReadingFromString };

    public CaseOptions Options { get; init; } = new();

    public List<CaseEvent> Market { get; init; } = [];

    public List<CaseRequest> Requests { get; init; } = [];

    public CaseResult? Expect { get; init; }

    public static FillCase Read(string path) => JsonSerializer.Deserialize<FillCase>(File.ReadAllText(path), Format)!;

    public string ToJson() => JsonSerializer.Serialize(this, Format);
}

internal sealed record CaseOptions
{
    public decimal SizeStep { get; init; } = 1;

    public long EntryLatency { get; init; }

    public long ResponseLatency { get; init; }

    public decimal MakerFeeRate { get; init; }

    public decimal TakerFeeRate { get; init; }

    public int? QueuePower { get; init; }
}

internal sealed record CaseEvent(long Time, string Type)
{
    public decimal[][] Bids { get; init; } = [];

    public decimal[][] Asks { get; init; } = [];

    public int? Depth { get; init; }

    public string? Side { get; init; }

    public decimal Price { get; init; }

    public decimal Size { get; init; }

    public decimal Rate { get; init; }
}

internal sealed record CaseRequest(long Time, string Type, string Order)
{
    public string? Side { get; init; }

    public decimal Price { get; init; }

    public decimal Size { get; init; }

    public string? TimeInForce { get; init; }

    public bool ReduceOnly { get; init; }

    public CaseTrigger? Trigger { get; init; }
}

internal sealed record CaseTrigger(string Kind, decimal Price);

internal sealed record CaseFill(string Order, long Time, long Seen, decimal Price, decimal Size, string Role, decimal Fee);

internal sealed record CaseEnd(string Order, long Time, string Reason);

internal sealed record CaseFunding(long Time, decimal Paid);

internal sealed record CaseResting(string Order, decimal Remaining, decimal? Ahead);

internal sealed record CaseResult(List<CaseFill> Fills, List<CaseEnd> Ends, List<CaseFunding> Funding, List<CaseResting> Resting, decimal Position, decimal Cash)
{
    public void AssertEqualTo(CaseResult expected)
    {
        Assert.Equal(expected.Fills, Fills);
        Assert.Equal(expected.Ends, Ends);
        Assert.Equal(expected.Funding, Funding);
        Assert.Equal(expected.Resting, Resting);
        Assert.Equal((expected.Position, expected.Cash), (Position, Cash));
    }
}
