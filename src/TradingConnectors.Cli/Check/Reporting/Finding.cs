namespace TradingConnectors.Cli;

/// <summary>What a check found. One that did not pass cannot be made without saying what to do about it.</summary>
internal sealed class Finding
{
    private Finding(string result, string detail)
    {
        Result = result;
        Detail = detail;
    }

    /// <summary>pass, warn or fail.</summary>
    public string Result { get; }

    public string Detail { get; }

    public bool IsFailure => Result == "fail";

    public bool IsWarning => Result == "warn";

    public static Finding Pass(string fact) => new("pass", fact);

    public static Finding Warn(string fact, string advice) => new("warn", $"{fact} {advice}");

    public static Finding Fail(string fact, string advice) => new("fail", $"{fact} {advice}");

    /// <summary>Judges a figure of which less is better.</summary>
    public static Finding Grade<T>(T figure, T warnAbove, T failAbove, string fact, string advice)
        where T : IComparable<T>
    {
        if (figure.CompareTo(failAbove) > 0)
        {
            return Fail(fact, advice);
        }

        return figure.CompareTo(warnAbove) > 0 ? Warn(fact, advice) : Pass(fact);
    }
}
