use super::{Route, code_list};

code_list! {
    /// A part of the body, with its SNOMED CT code.
    #[non_exhaustive]
    pub enum Site: &'static str {
        LeftEye = "8966001", "left eye";
        RightEye = "18944008", "right eye";
        BothEyes = "40638003", "both eyes";
        LeftEar = "89644007", "left ear";
        RightEar = "25577004", "right ear";
        BothEars = "34338003", "both ears";
        LeftNostril = "723608007", "left nostril";
        RightNostril = "723609004", "right nostril";
        BothNostrils = "244506005", "both nostrils";
        LeftUpperArm = "368208006", "left upper arm";
        RightUpperArm = "368209003", "right upper arm";
    }
}

impl Site {
    /// The site with this SNOMED CT code, or with that for the entire part.
    pub fn from_snomed(code: &str) -> Option<Self> {
        match code {
            "362503005" | "1290031003" => Some(Self::LeftEye),
            "362502000" | "1290032005" => Some(Self::RightEye),
            "362508001" => Some(Self::BothEyes),
            "72098002" => Some(Self::LeftUpperArm),
            "59126009" => Some(Self::RightUpperArm),
            _ => Self::from_code(code),
        }
    }

    /// The route that goes without saying.
    pub fn route(self) -> Option<Route> {
        match self {
            Self::LeftEye | Self::RightEye | Self::BothEyes => Some(Route::Ocular),
            Self::LeftEar | Self::RightEar | Self::BothEars => Some(Route::Auricular),
            Self::LeftNostril | Self::RightNostril | Self::BothNostrils => Some(Route::Nasal),
            Self::LeftUpperArm | Self::RightUpperArm => None,
        }
    }
}
