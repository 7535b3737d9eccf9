namespace TradingConnectors.Engine;

/// <summary>A market's funding: this minute's votes, this hour's samples, and what the past hours came to.</summary>
internal sealed class MarketFunding
{
    /// <summary>How many blocks voted for each premium, so that memory does not grow with the blocks in a minute.</summary>
    public SortedDictionary<int, long> Votes { get; } = [];

    public List<int> Samples { get; } = [];

    /// <summary>All that one long quantum has ever paid, in millionths of a quote quantum.</summary>
    public ExactInt Index { get; set; }

    /// <summary>The 8-hour rate of the last hour that ended.</summary>
    public int RatePpm { get; set; }

    /// <summary>The 8-hour rate to charge in place of the one that the samples give.</summary>
    public int? ForcedRatePpm { get; set; }

    /// <summary>Rounded toward zero. A minute without a sample counts as zero, so that a few cannot set a whole hour's rate.</summary>
    public long MeanSample(int minutes) => Samples.Count == 0 ? 0 : Samples.Sum(sample => (long)sample) / Math.Max(Samples.Count, minutes);

    public void Vote(int premiumPpm) => Votes[premiumPpm] = Votes.GetValueOrDefault(premiumPpm) + 1;

    /// <summary>Turns the votes into their median, which rounds away from zero when it lies between two.</summary>
    public void TakeSample()
    {
        var count = Votes.Values.Sum();
        var middleTwo = (long)VoteAt((count - 1) / 2) + VoteAt(count / 2);
        Samples.Add((int)((middleTwo + Math.Sign(middleTwo)) / 2));
        Votes.Clear();
    }

    private int VoteAt(long place)
    {
        foreach (var (premium, count) in Votes)
        {
            place -= count;
            if (place < 0)
            {
                return premium;
            }
        }

        return 0;
    }
}
