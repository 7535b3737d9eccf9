namespace TradingConnectors.Backtesting;

/// <summary>Says in one sentence why recording or downloading cannot go on.</summary>
internal sealed class RecordingException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    // ENOSPC, EDQUOT on Linux, and Windows's two codes.
    private static readonly int[] DiskFullCodes = [28, 122, unchecked((int)0x80070027), unchecked((int)0x80070070)];

    /// <summary>Runs a step that writes to a path, and explains its failure.</summary>
    public static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (IOException fault) when (DiskFullCodes.Contains(fault.HResult))
        {
            throw new RecordingException($"The disk is full, so {path} cannot be written; what was written before is still readable.", fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new RecordingException($"{path} cannot be written: {fault.Message.TrimEnd('.')}.", fault);
        }
    }
}
