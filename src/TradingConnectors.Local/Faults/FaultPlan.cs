namespace TradingConnectors.Local;

/// <summary>
/// Decides when faults fire, and counts them. It starts with none armed, and can be changed at any time from any thread.
/// The same seed makes the same choices. Each fault has its own random sequence, so one fault does not affect when another fires.
/// </summary>
public sealed class FaultPlan
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Fault, Arming> _faults = [];

    /// <summary>Makes a plan in which nothing is armed.</summary>
    public FaultPlan(int seed)
    {
        var seeds = new Random(seed);
        foreach (var fault in Enum.GetValues<Fault>())
        {
            _faults[fault] = new Arming(FaultTraits.Of(fault), new Random(seeds.Next()));
        }
    }

    /// <summary>Replaces all that is armed with a profile's rates. A fault that is under way runs its course, and the counts stay.</summary>
    public void Use(FaultProfile profile)
    {
        lock (_gate)
        {
            foreach (var arming in _faults.Values)
            {
                arming.Rate = arming.Traits.RateIn(profile);
                arming.Shots = 0;
            }
        }
    }

    /// <summary>Sets the probability that a fault fires each time it could, from 0 for never to 1 for always.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The rate is not from 0 to 1.</exception>
    public void Arm(Fault fault, double rate)
    {
        if (rate is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "A fault's rate is from 0 to 1.");
        }

        With(fault, arming => arming.Rate = rate);
    }

    /// <summary>Makes a fault fire at its next chance, whatever its rate. Each call adds one such firing.</summary>
    public void ArmOnce(Fault fault) => With(fault, static arming => ++arming.Shots);

    /// <summary>How often a fault has fired.</summary>
    public long TimesFired(Fault fault) => With(fault, static arming => arming.Fired);

    internal double RateOf(Fault fault) => With(fault, static arming => arming.Rate);

    /// <summary>How many of the firings that <see cref="ArmOnce"/> has added are still to come.</summary>
    internal long TimesArmedOnce(Fault fault) => With(fault, static arming => arming.Shots);

    /// <summary>Decides whether a fault fires this time. A fault that fires is counted, so the caller has to carry it out.</summary>
    internal bool Fires(Fault fault) => With(fault, static arming => arming.TryFire());

    /// <summary>Decides for each fault in turn whether it fires, and stops at the first that does.</summary>
    internal Fault? FirstToFire(params ReadOnlySpan<Fault> faults)
    {
        foreach (var fault in faults)
        {
            if (Fires(fault))
            {
                return fault;
            }
        }

        return null;
    }

    /// <summary>Draws how long a fault that has fired lasts, in whole milliseconds.</summary>
    internal TimeSpan DurationOf(Fault fault) => With(fault, static arming =>
        TimeSpan.FromMilliseconds(arming.Random.Next(arming.Traits.ShortestMilliseconds, arming.Traits.LongestMilliseconds)));

    /// <summary>Draws between two forms of a fault that has fired.</summary>
    internal bool Toss(Fault fault) => With(fault, static arming => arming.Random.Next(2) == 0);

    private T With<T>(Fault fault, Func<Arming, T> use)
    {
        lock (_gate)
        {
            return use(_faults.GetValueOrDefault(fault) ?? throw new ArgumentOutOfRangeException(nameof(fault), fault, "There is no such fault."));
        }
    }

    private sealed class Arming(FaultTraits traits, Random random)
    {
        public FaultTraits Traits => traits;

        public Random Random => random;

        public double Rate { get; set; }

        public long Shots { get; set; }

        public long Fired { get; private set; }

        public bool TryFire()
        {
            if (Shots > 0)
            {
                Shots--;
            }
            else if (Rate == 0 || random.NextDouble() >= Rate)
            {
                return false;
            }

            Fired++;
            return true;
        }
    }
}
