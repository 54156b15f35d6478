crate::choices! {
    /// Whose stop words or word endings are meant.
    Language {
        Automatic = "automatic" "Tell from the text",
        None = "none" "None",
        English = "english" "English",
        Arabic = "arabic" "Arabic",
        Danish = "danish" "Danish",
        Dutch = "dutch" "Dutch",
        Finnish = "finnish" "Finnish",
        French = "french" "French",
        German = "german" "German",
        Greek = "greek" "Greek",
        Hungarian = "hungarian" "Hungarian",
        Italian = "italian" "Italian",
        Norwegian = "norwegian" "Norwegian",
        Portuguese = "portuguese" "Portuguese",
        Romanian = "romanian" "Romanian",
        Russian = "russian" "Russian",
        Spanish = "spanish" "Spanish",
        Swedish = "swedish" "Swedish",
        Turkish = "turkish" "Turkish",
    }
}
