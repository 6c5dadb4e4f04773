namespace Understudy.Data.Choosing;

/// <summary>What a column could be to an objective.</summary>
internal enum Role
{
    Measure,
    Category,
    Vector,
    Fingerprint,
    Prose,

    /// <summary>Several labels a cell.</summary>
    Labels,

    /// <summary>Names, titles and other short texts.</summary>
    Text,
    Code,
    RunningNumber,
    ClassLabel,
    Date,
    Constant,
    Sparse,
    TooLarge,
    UnreadNumbers,
    UnreadVectors,
}
