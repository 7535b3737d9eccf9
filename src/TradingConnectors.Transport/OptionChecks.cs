namespace TradingConnectors.Transport;

/// <summary>Checks the values of one options class. A fault is an <see cref="ArgumentException"/> that names the option and its rule.</summary>
internal sealed class OptionChecks(string optionsClass)
{
    public ArgumentException Fault(string option, string rule) => new($"{optionsClass}.{option} {rule}.");

    public void Require(bool holds, string option, string rule)
    {
        if (!holds)
        {
            throw Fault(option, rule);
        }
    }

    /// <summary>An absolute address of that scheme or its secure form, or none.</summary>
    public Uri? Url(Uri? url, string option, string scheme) => url is null || (url.IsAbsoluteUri && (url.Scheme == scheme || url.Scheme == scheme + "s"))
        ? url
        : throw Fault(option, $"must start with {scheme}:// or {scheme}s://");

    public TimeSpan Period(TimeSpan value, string option) =>
        value.TotalMilliseconds >= 1 && value.TotalDays <= 1 ? value : throw Fault(option, "must be between a millisecond and a day");
}
